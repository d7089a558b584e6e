package dev.asyncstate.internal.attempts;

import dev.asyncstate.Run;
import dev.asyncstate.RunContext;
import dev.asyncstate.Source;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Machine;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs of other sources that end with the attempt that began them. */
public final class ChildRuns {
  private ChildRuns() {}

  public static <B extends @Nullable Object, R extends @Nullable Object> Run<B, R> start(
      RunContext<?, ?> parent, Source<B, R> child, B args, Supplier<Run<B, R>> start) {
    // A producer that ignores its abort must not supersede the child run of its successor.
    if (parent.isAborted()) {
      Machine<B, R> machine = Bridge.get().machineOf(child);
      return machine.monitor.compute(() -> machine.refused(args, "its parent has been aborted"));
    }
    Run<B, R> run = start.get();
    parent.onAbort(run::abort);
    return run;
  }
}
