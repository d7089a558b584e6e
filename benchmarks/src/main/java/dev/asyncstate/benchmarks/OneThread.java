package dev.asyncstate.benchmarks;

import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Measures one entry of the {@link Catalogue}. Each gets a JVM of its own. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class OneThread {
  @Param("set / asyncstate")
  public String id;

  private Workload workload;

  @Setup
  public void create() {
    workload = Catalogue.create(id);
  }

  @Benchmark
  public @Nullable Object step() {
    workload.step();
    return workload.last;
  }
}
