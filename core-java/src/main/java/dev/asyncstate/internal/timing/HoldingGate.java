package dev.asyncstate.internal.timing;

import dev.asyncstate.AbortReason;
import dev.asyncstate.internal.delivery.Timer;
import dev.asyncstate.internal.machine.Gate;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunState;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A gate that holds back at most one run, the newest, until a timer lets it go. */
abstract class HoldingGate<A extends @Nullable Object, T extends @Nullable Object>
    implements Gate<A, T> {
  final Machine<A, T> machine;
  private @Nullable RunState<A, T> held;

  HoldingGate(Machine<A, T> machine) {
    this.machine = machine;
  }

  abstract void pass(RunState<A, T> run);

  final void hold(RunState<A, T> run, Duration wait) {
    supersedeHeld();
    held = run;
    Timer timer =
        machine.monitor.after(
            wait,
            () -> {
              held = null;
              run.work = null;
              pass(run);
            });
    run.work =
        reason -> {
          held = null;
          Timer.cancel(timer);
        };
  }

  final boolean isHolding() {
    return held != null;
  }

  final void supersedeHeld() {
    if (held != null) {
      machine.abort(held, AbortReason.SUPERSEDED, null);
    }
  }
}
