package dev.asyncstate.internal.delivery;

import dev.asyncstate.Scheduler;
import dev.asyncstate.internal.support.OptionalMethods;
import dev.asyncstate.testing.VirtualTime;

/**
 * A scheduler's clocks as a transaction sees them. The library's own are read on demand. Any other
 * is user code, so it is read before the lock is taken.
 */
final class Clocks {
  static final Clocks SYSTEM = new Clocks(Scheduler.system(), false);

  final boolean custom;
  private final Scheduler scheduler;

  // Guarded by this.
  private long latestNanos;
  private long latestMillis;

  /** Also read without the lock. */
  private volatile long readings;

  private Clocks(Scheduler scheduler, boolean custom) {
    this.scheduler = scheduler;
    this.custom = custom;
  }

  static Clocks of(Scheduler scheduler) {
    return OptionalMethods.ask(scheduler::usesSystemClocks, false)
        ? SYSTEM
        : new Clocks(scheduler, !(scheduler instanceof VirtualTime));
  }

  /**
   * Reads custom clocks. Threads may get a lock in another order than they read them, so all use
   * the latest reading, and not their own. Call outside any lock.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the lock's holder writes.
  void read() {
    long readingsBefore = readings;
    long nanos = scheduler.nanoTime();
    long millis = scheduler.currentTimeMillis();
    synchronized (this) {
      if (readings == 0 || nanos - latestNanos > 0) {
        latestNanos = nanos;
      }
      // Only a reading that no other has overtaken can tell that the wall clock was set back.
      latestMillis = readings == readingsBefore ? millis : Math.max(latestMillis, millis);
      readings++;
    }
  }

  long millis() {
    if (!custom) {
      return scheduler.currentTimeMillis();
    }
    synchronized (this) {
      return latestMillis;
    }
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
