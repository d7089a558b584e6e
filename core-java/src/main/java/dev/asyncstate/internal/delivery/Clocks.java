package dev.asyncstate.internal.delivery;

import dev.asyncstate.Scheduler;
import dev.asyncstate.testing.VirtualTime;

/**
 * A scheduler's clocks as a transaction sees them. The library's own are read on demand. Any other
 * is user code, so it is read before the lock is taken.
 */
final class Clocks {
  private static final Clocks SYSTEM = new Clocks(Scheduler.system(), false);

  final boolean custom;
  private final Scheduler scheduler;

  // Guarded by this.
  private boolean everRead;
  private long latestNanos;

  private Clocks(Scheduler scheduler, boolean custom) {
    this.scheduler = scheduler;
    this.custom = custom;
  }

  static Clocks of(Scheduler scheduler) {
    return scheduler.usesSystemClocks()
        ? SYSTEM
        : new Clocks(scheduler, !(scheduler instanceof VirtualTime));
  }

  /** Reads custom clocks, and returns the wall clock's time. Call outside any lock. */
  long read() {
    long nanos = scheduler.nanoTime();
    synchronized (this) {
      // Threads may get the lock in another order than they read the clock.
      if (!everRead || nanos - latestNanos > 0) {
        latestNanos = nanos;
        everRead = true;
      }
    }
    return scheduler.currentTimeMillis();
  }

  long millis() {
    return scheduler.currentTimeMillis();
  }

  long nanos() {
    if (!custom) {
      return scheduler.nanoTime();
    }
    synchronized (this) {
      return latestNanos;
    }
  }
}
