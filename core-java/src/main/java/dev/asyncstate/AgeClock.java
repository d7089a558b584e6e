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

  // Guarded by this, which is never held while another lock is taken.
  private long lastNanos;
  private long lastMillis;
  private long now;

  AgeClock(Scheduler scheduler) {
    this.scheduler = scheduler;
    this.lastNanos = scheduler.nanoTime();
    this.lastMillis = scheduler.currentTimeMillis();
  }

  synchronized long now() {
    long nanos = scheduler.nanoTime();
    long millis = scheduler.currentTimeMillis();
    long awake = nanos - lastNanos;
    long byWall = TimeUnit.MILLISECONDS.toNanos(millis - lastMillis);
    long passed = byWall > awake && byWall - awake > NOISE_NANOS ? byWall : awake;
    now += Math.min(passed, Long.MAX_VALUE - now);
    lastNanos = nanos;
    lastMillis = millis;
    return now;
  }
}
