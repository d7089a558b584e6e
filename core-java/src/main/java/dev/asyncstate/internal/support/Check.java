package dev.asyncstate.internal.support;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Argument checks whose messages name the option at fault. */
public final class Check {
  private Check() {}

  public static <V> V notNull(@Nullable V value, String name) {
    if (value == null) {
      throw new NullPointerException(name + " must not be null");
    }
    return value;
  }

  public static int atLeast(int least, int value, String name) {
    return (int) atLeast(least, (long) value, name);
  }

  public static long atLeast(int least, long value, String name) {
    if (value < least) {
      throw new IllegalArgumentException(
          name + " must be at least " + least + ", but was " + value);
    }
    return value;
  }

  public static double fraction(double value, String name) {
    if (Double.isNaN(value) || value < 0 || value > 1) {
      throw new IllegalArgumentException(name + " must be from 0 to 1, but was " + value);
    }
    return value;
  }

  public static Duration notNegative(@Nullable Duration duration, String name) {
    Duration checked = notNull(duration, name);
    if (checked.isNegative()) {
      throw new IllegalArgumentException(name + " must not be negative, but was " + checked);
    }
    return checked;
  }
}
