package dev.asyncstate.benchmarks;

import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import org.openjdk.jol.info.GraphLayout;

/** Measures memory with JOL. */
final class Footprint {
  private Footprint() {}

  /** Returns what one more idle source adds, when its options are shared. */
  static long idleSourceBytes() {
    // Without the first, JOL cannot read the fields of a lambda; without the second, it warns.
    System.setProperty("jol.magicFieldOffset", "true");
    System.setProperty("jol.skipHotspotSAAttach", "true");
    SourceBuilder<String, String> builder =
        Source.<String, String>builder().sync(context -> context.getArgs());
    Source<String, String> first = builder.build();
    return GraphLayout.parseInstance(first, builder.build()).totalSize()
        - GraphLayout.parseInstance(first).totalSize();
  }
}
