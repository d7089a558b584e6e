package dev.asyncstate.concurrent;

/**
 * How hard these tests search. {@code -Dconcurrent.budget=10} repeats each race ten times as often.
 */
final class Budget {
  static final int FACTOR = Integer.parseInt(System.getProperty("concurrent.budget", "1"));

  static {
    if (FACTOR < 1) {
      throw new IllegalArgumentException("concurrent.budget must be at least 1, but was " + FACTOR);
    }
  }

  private Budget() {}

  static int times(int amount) {
    return Math.multiplyExact(amount, FACTOR);
  }
}
