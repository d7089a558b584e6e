package dev.asyncstate.internal.timing;

import dev.asyncstate.AbortReason;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.delivery.Timer;
import dev.asyncstate.internal.machine.Gate;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.support.Roster;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lets every call through later, in order. */
public final class DelayGate<A extends @Nullable Object, T extends @Nullable Object>
    implements Gate<A, T> {
  private static final int MAX_WAITING = 100_000;

  private final Monitor monitor;
  private final Duration delay;
  private final Gate<A, T> next;
  private final Roster<RunState<A, T>> waiting = new Roster<>();

  public DelayGate(Monitor monitor, Duration delay, Gate<A, T> next) {
    this.monitor = monitor;
    this.delay = delay;
    this.next = next;
  }

  @Override
  public void offer(RunState<A, T> run) {
    if (waiting.size() == MAX_WAITING) {
      run.machine.abort(run, AbortReason.DROPPED, MAX_WAITING + " delayed calls already wait");
      return;
    }
    Roster.Slot<RunState<A, T>> slot = waiting.add(run);
    Timer timer = monitor.after(delay, () -> passUpTo(run));
    run.work =
        reason -> {
          Roster.Slot.leave(slot);
          Timer.cancel(timer);
        };
  }

  /** Timers that are due together may fire in any order, so each one passes the older runs too. */
  private void passUpTo(RunState<A, T> due) {
    RunState<A, T> run;
    do {
      run = Objects.requireNonNull(waiting.oldest());
      Objects.requireNonNull(run.work).cancel(AbortReason.SUPERSEDED);
      run.work = null;
      next.offer(run);
    } while (run != due);
  }
}
