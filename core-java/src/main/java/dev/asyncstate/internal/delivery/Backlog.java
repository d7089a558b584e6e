package dev.asyncstate.internal.delivery;

import java.util.ArrayDeque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The deliveries that wait behind the one under way. Guarded by the {@link Mailbox}'s lock.
 *
 * <p>A writer can add faster than listeners take, so past the limit it waits for room. It waits
 * only while deliveries move: a listener that is stuck may be stuck on that very writer.
 */
final class Backlog {
  private static final int LIMIT = 100_000;
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Object lock;
  private final ArrayDeque<Runnable> tasks = new ArrayDeque<>(4);
  private @Nullable Thread drainer;
  private boolean stuck;
  private int waiting;
  private long taken;

  Backlog(Object lock) {
    this.lock = lock;
  }

  /** Returns whether the caller should {@link #awaitRoom} once its transaction is over. */
  boolean add(Runnable task) {
    tasks.add(task);
    return mustWait();
  }

  private boolean mustWait() {
    return tasks.size() > LIMIT && !stuck && drainer != Thread.currentThread();
  }

  @Nullable Runnable take() {
    drainer = Thread.currentThread();
    stuck = false;
    taken++;
    if (waiting > 0) {
      lock.notifyAll();
    }
    return tasks.poll();
  }

  /** Call outside the lock. An interrupt ends the wait, and stays set. */
  void awaitRoom() {
    synchronized (lock) {
      waiting++;
      try {
        while (mustWait()) {
          long before = taken;
          long start = System.nanoTime();
          TimeUnit.NANOSECONDS.timedWait(lock, PATIENCE_NANOS);
          stuck |= taken == before && System.nanoTime() - start >= PATIENCE_NANOS;
        }
      } catch (InterruptedException interrupt) {
        Thread.currentThread().interrupt();
      } finally {
        waiting--;
      }
    }
  }
}
