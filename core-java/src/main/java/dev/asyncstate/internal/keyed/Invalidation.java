package dev.asyncstate.internal.keyed;

import dev.asyncstate.Source;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Carries {@code invalidate} to the records of a source, or to a source that has none. Call outside
 * the lock.
 */
public final class Invalidation {
  private Invalidation() {}

  /** Makes all the sources stale, and only then lets any of them reload. */
  public static void all(List<? extends Source<?, ?>> sources) {
    List<Runnable> reloads = new ArrayList<>();
    for (Source<?, ?> source : sources) {
      Machine<?, ?> machine = Bridge.get().machineOf(source);
      machine.options.environment.runSafely(() -> prepareAll(machine, reloads));
    }
    reloads.forEach(Runnable::run);
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> void all(
      Machine<A, T> machine) {
    List<Runnable> reloads = new ArrayList<>(1);
    try {
      prepareAll(machine, reloads);
    } finally {
      reloads.forEach(Runnable::run);
    }
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> void one(
      Machine<A, T> machine, A args) {
    List<Runnable> reloads = new ArrayList<>(1);
    try {
      prepareOne(machine, args, reloads);
    } finally {
      reloads.forEach(Runnable::run);
    }
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> void prepareAll(
      Machine<A, T> machine, List<Runnable> reloads) {
    if (machine.root == machine) {
      reloads.add(machine.monitor.prepare(() -> invalidateFamily(machine)));
    } else if (machine.options.bound) {
      prepareOne(machine, machine.options.defaultArgs(), reloads);
    } else {
      RunState<A, T> latest = machine.monitor.<@Nullable RunState<A, T>>compute(machine::latest);
      if (latest != null) {
        prepareOne(machine, latest.getArgs(), reloads);
      } else {
        reloads.add(machine.monitor.prepare(() -> tellExtensions(machine)));
      }
    }
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> void invalidateFamily(
      Machine<A, T> root) {
    Viewer<A, T> viewer = Viewer.find(root);
    if (viewer != null) {
      viewer.records.invalidateAll();
    }
    if (viewer == null || !viewer.records.options.keepsValues()) {
      Reloader.invalidate(root);
    } else {
      tellExtensions(root);
    }
  }

  private static void tellExtensions(Machine<?, ?> machine) {
    machine.tell(Extension::onInvalidated);
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> void prepareOne(
      Machine<A, T> machine, A args, List<Runnable> reloads) {
    Viewer<A, T> viewer = Viewer.find(machine);
    if (viewer == null) {
      RunState<A, T> latest = machine.monitor.<@Nullable RunState<A, T>>compute(machine::latest);
      boolean ranIt = latest != null && Objects.equals(latest.getArgs(), args);
      reloads.add(
          machine.monitor.prepare(
              ranIt ? () -> Reloader.invalidate(machine) : () -> tellExtensions(machine)));
      return;
    }
    Records<A, T> records = viewer.records;
    Map<String, Object> current = machine.payload();
    List<Map<String, Object>> earlier = new ArrayList<>(0);
    reloads.add(
        records.index.prepare(
            args,
            current,
            record -> {
              records.invalidate(record);
              tellExtensions(machine);
              records.index.payloads.addOthersTo(earlier, current);
            }));
    // What shows may be filed under another payload than the next run will have.
    for (Map<String, Object> payload : earlier) {
      if (!payload.equals(current)) {
        reloads.add(records.index.prepare(args, payload, records::invalidate));
      }
    }
  }
}
