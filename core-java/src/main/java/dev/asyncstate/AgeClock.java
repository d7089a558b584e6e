package dev.asyncstate;

import java.util.concurrent.TimeUnit;

/**
 * The clock that entries age by. It never goes back, and it counts device sleep, during which
 * Android's {@code nanoTime} stops. Sleep is seen as the wall clock running ahead; setting that
 * clock forward looks the same, and errs on the side of a reload.
 */
final class AgeClock {
  /** Less than this is rounding, or a pause between the two readings. */
  private static final long NOISE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Scheduler scheduler;

  /** Replaced under this lock, which is never held while another is taken. */
  private volatile Moment base;

  AgeClock(Scheduler scheduler) {
    this.scheduler = scheduler;
    this.base = new Moment(scheduler.nanoTime(), scheduler.currentTimeMillis(), 0);
  }

  long now() {
    Moment since = base;
    long awake = scheduler.nanoTime() - since.nanos;
    long byWall = TimeUnit.MILLISECONDS.toNanos(scheduler.currentTimeMillis() - since.millis);
    boolean inStep = byWall >= 0 && Math.abs(byWall - awake) <= NOISE_NANOS;
    return inStep ? plus(since.age, awake) : catchUp();
  }

  /** The clocks have parted. The one that went further counts, and both are read afresh. */
  private synchronized long catchUp() {
    Moment since = base;
    long nanos = scheduler.nanoTime();
    long millis = scheduler.currentTimeMillis();
    long passed =
        Math.max(nanos - since.nanos, TimeUnit.MILLISECONDS.toNanos(millis - since.millis));
    base = new Moment(nanos, millis, plus(since.age, passed));
    return base.age;
  }

  private static long plus(long age, long passed) {
    return age + Math.min(passed, Long.MAX_VALUE - age);
  }

  private static final class Moment {
    final long nanos;
    final long millis;
    final long age;

    Moment(long nanos, long millis, long age) {
      this.nanos = nanos;
      this.millis = millis;
      this.age = age;
    }
  }
}
