package dev.asyncstate.internal.data;

import dev.asyncstate.internal.delivery.Monitor;
import java.util.concurrent.TimeUnit;

/**
 * The clock that entries age by. It never goes back, and it counts device sleep, during which
 * Android's {@code nanoTime} stops. Sleep is seen as the wall clock running ahead; setting that
 * clock forward looks the same, and errs on the side of a reload. Guarded by its monitor.
 */
public final class AgeClock {
  /** Less than this is rounding, or a pause between the two readings. */
  private static final long NOISE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Monitor monitor;

  // The last moment at which the two clocks were set side by side.
  private long baseNanos;
  private long baseMillis;
  private long baseAge;

  AgeClock(Monitor monitor) {
    this.monitor = monitor;
    this.baseNanos = monitor.nanos();
    this.baseMillis = monitor.millis();
  }

  public long now() {
    long awake = monitor.nanos() - baseNanos;
    long byWall = TimeUnit.MILLISECONDS.toNanos(monitor.millis() - baseMillis);
    if (byWall >= 0 && Math.abs(byWall - awake) <= NOISE_NANOS) {
      return plus(baseAge, awake);
    }
    // The clocks have parted, and the one that went further counts.
    baseNanos += awake;
    baseMillis = monitor.millis();
    baseAge = plus(baseAge, Math.max(awake, byWall));
    return baseAge;
  }

  private static long plus(long age, long passed) {
    return age + Math.min(Math.max(0, passed), Long.MAX_VALUE - age);
  }
}
