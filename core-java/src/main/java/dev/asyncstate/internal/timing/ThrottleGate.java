package dev.asyncstate.internal.timing;

import dev.asyncstate.AbortReason;
import dev.asyncstate.internal.machine.Gate;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.support.Durations;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Lets one call through per window: the first, and by option the last at the window's end. */
public final class ThrottleGate<A extends @Nullable Object, T extends @Nullable Object>
    extends HoldingGate<A, T> {
  private final long windowNanos;
  private final boolean trailing;
  private final Gate<A, T> next;
  private boolean opened;
  private long openedAt;

  public ThrottleGate(Machine<A, T> machine, Duration window, boolean trailing, Gate<A, T> next) {
    super(machine);
    this.windowNanos = Durations.nanos(window);
    this.trailing = trailing;
    this.next = next;
  }

  @Override
  public void offer(RunState<A, T> run) {
    long left = opened ? windowNanos - (now() - openedAt) : 0;
    // A reload that was dropped would leave data showing that is known to be stale.
    if (left <= 0 || run.kind.isAutomatic()) {
      supersedeHeld();
      pass(run);
    } else if (trailing || run.insistent) {
      hold(run, windowNanos == Long.MAX_VALUE ? Durations.FOREVER : Duration.ofNanos(left));
    } else {
      machine.abort(run, AbortReason.DROPPED, "it came within the throttle's window");
    }
  }

  @Override
  public void pass(RunState<A, T> run) {
    opened = true;
    openedAt = now();
    next.offer(run);
  }

  private long now() {
    return machine.monitor.nanos();
  }
}
