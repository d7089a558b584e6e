package dev.asyncstate;

import dev.asyncstate.internal.delivery.SystemScheduler;
import java.time.Duration;

/**
 * A source's clocks and timers. Implementations must be safe from any thread. The two clocks are
 * read ahead of every change to a source, outside its lock, so they should be quick and must not
 * change a source themselves.
 */
public interface Scheduler {
  /**
   * Returns the default: the system's clocks, and one daemon timer thread that hands each due task
   * to a pool of daemon threads. Threads start on demand and end when idle.
   */
  static Scheduler system() {
    return SystemScheduler.INSTANCE;
  }

  /** Runs the task once after the delay, unless the result is closed first. */
  Subscription schedule(Duration delay, Runnable task);

  /** Reads a clock that never goes back, like {@link System#nanoTime()}. */
  long nanoTime();

  /** Reads the wall clock, like {@link System#currentTimeMillis()}. */
  long currentTimeMillis();

  /**
   * Returns whether both clocks are the system's. A source then reads those itself, and only when
   * it needs the time, which is faster. The default is false.
   */
  default boolean usesSystemClocks() {
    return false;
  }
}
