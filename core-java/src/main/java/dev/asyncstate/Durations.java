package dev.asyncstate;

import java.time.Duration;

/** Duration arithmetic that saturates: anything past 292 years counts as forever. */
final class Durations {
  static final Duration FOREVER = Duration.ofNanos(Long.MAX_VALUE);

  private Durations() {}

  static boolean isForever(Duration duration) {
    return duration.compareTo(FOREVER) >= 0;
  }

  static long nanos(Duration duration) {
    return isForever(duration) ? Long.MAX_VALUE : duration.toNanos();
  }
}
