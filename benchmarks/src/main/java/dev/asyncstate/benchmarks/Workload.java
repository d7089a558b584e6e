package dev.asyncstate.benchmarks;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One way to do one piece of work. It counts what reaches its subscriber, so a test can see that it
 * does.
 */
public abstract class Workload {
  /** Boxed once, so that no workload pays for boxing. */
  private static final Integer[] KEYS = new Integer[1024];

  static {
    Arrays.setAll(KEYS, Integer::valueOf);
  }

  long received;
  @Nullable Object last;
  private int turn;

  /** Does the work once. */
  protected abstract void step();

  /** The subscriber. */
  protected final void receive(@Nullable Object state) {
    received++;
    last = state;
  }

  /** Returns one of 1,024 keys, never the same twice in a row. */
  protected final Integer nextKey() {
    return KEYS[turn++ & (KEYS.length - 1)];
  }

  /** Does the work once for each key, to fill a cache. */
  protected final void stepThroughKeys() {
    for (int i = 0; i < KEYS.length; i++) {
      step();
    }
  }
}
