package dev.asyncstate.internal.delivery;

import java.util.ArrayDeque;
import java.util.concurrent.Future;

/**
 * How deep the current thread is in effects that caused each other. At the limit, new effects are
 * handed to the deepest frame, which runs them in a loop. So a chain of any length fits the stack,
 * and every call above that frame still returns with its effects done.
 */
final class Nesting {
  private static final int LIMIT = 64;

  /** A wait cannot be unwound into a loop, so a chain of waits goes deeper, and then fails. */
  private static final int WAITING_LIMIT = 256;

  private static final int DEPTH = 0;

  // Only JDK types stay in a thread, so that it does not keep the library's class loader.
  private static final ThreadLocal<int[]> COUNTER = ThreadLocal.withInitial(() -> new int[1]);
  private static final ThreadLocal<ArrayDeque<Runnable>> HANDED_OVER =
      ThreadLocal.withInitial(ArrayDeque::new);

  private Nesting() {}

  /** Returns the current thread's counter, which the other methods take. */
  static int[] counter() {
    return COUNTER.get();
  }

  static boolean isFull(int[] counter) {
    return counter[DEPTH] >= LIMIT;
  }

  static void handOver(Runnable effects) {
    HANDED_OVER.get().add(effects);
  }

  /** Returns the depth to give to {@link #leave}. */
  static int enter(int[] counter) {
    return counter[DEPTH]++;
  }

  static void leave(int[] counter, int outerDepth) {
    try {
      if (outerDepth == LIMIT - 1) {
        runHandedOver();
      }
    } finally {
      counter[DEPTH] = outerDepth;
    }
  }

  private static void runHandedOver() {
    ArrayDeque<Runnable> due = HANDED_OVER.get();
    while (!due.isEmpty()) {
      due.remove().run();
    }
    HANDED_OVER.remove();
  }

  /** Runs what this thread has put off, since the future may be waiting for just that. */
  static void beforeWaitingFor(Future<?> future) {
    int[] counter = counter();
    if (!isFull(counter) || future.isDone()) {
      return;
    }
    if (counter[DEPTH] >= WAITING_LIMIT) {
      throw new IllegalStateException(
          "Runs that wait for each other on one thread are nested over "
              + WAITING_LIMIT
              + " deep. Return the run's future from an async producer instead of waiting for it.");
    }
    ArrayDeque<Runnable> due = HANDED_OVER.get();
    int outerDepth = enter(counter);
    try {
      while (!future.isDone() && !due.isEmpty()) {
        due.remove().run();
      }
    } finally {
      leave(counter, outerDepth);
    }
  }
}
