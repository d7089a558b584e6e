package dev.asyncstate.internal.support;

import java.time.Duration;

/** Duration arithmetic that saturates: anything past 292 years counts as forever. */
public final class Durations {
  public static final Duration FOREVER = Duration.ofNanos(Long.MAX_VALUE);

  private Durations() {}

  public static boolean isForever(Duration duration) {
    return duration.compareTo(FOREVER) >= 0;
  }

  public static long nanos(Duration duration) {
    return isForever(duration) ? Long.MAX_VALUE : duration.toNanos();
  }
}
