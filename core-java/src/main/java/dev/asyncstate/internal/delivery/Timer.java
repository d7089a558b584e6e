package dev.asyncstate.internal.delivery;

import dev.asyncstate.Scheduler;
import dev.asyncstate.Subscription;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A delayed transaction. Once cancelled it never happens, even if the scheduler has already fired.
 */
public final class Timer {
  private final Monitor monitor;

  // Guarded by the monitor. The change is null once it has happened or been cancelled.
  private @Nullable Runnable change;
  private @Nullable Subscription scheduled;

  public Timer(Monitor monitor, Runnable change) {
    this.monitor = monitor;
    this.change = change;
  }

  /** Cancels the timer, if there is one. Call inside a transaction. */
  public static void cancel(@Nullable Timer timer) {
    if (timer != null) {
      timer.change = null;
      timer.unschedule();
    }
  }

  void arm(Duration delay) {
    Subscription handle = schedule(delay);
    monitor.transact(
        () -> {
          scheduled = handle;
          if (change == null) {
            unschedule();
          }
        });
  }

  private Subscription schedule(Duration delay) {
    Runnable task = () -> monitor.transact(this::fire);
    try {
      return monitor.environment.scheduler.schedule(delay, task);
    } catch (RuntimeException refusal) {
      // A run may be waiting on this timer, and must still get its outcome.
      monitor.environment.report(refusal);
      return Scheduler.system().schedule(delay, task);
    }
  }

  private void fire() {
    Runnable due = change;
    change = null;
    scheduled = null;
    if (due != null) {
      due.run();
    }
  }

  private void unschedule() {
    if (scheduled != null) {
      monitor.later(scheduled::close);
      scheduled = null;
    }
  }
}
