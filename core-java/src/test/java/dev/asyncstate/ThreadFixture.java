package dev.asyncstate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;

/** Adds real threads. */
abstract class ThreadFixture extends SourceFixture {
  final ExecutorService pool = Executors.newCachedThreadPool();

  @AfterEach
  final void stopThreads() {
    pool.shutdownNow();
  }

  /** Starts the tasks together, waits for all, and throws what any of them threw. */
  final void race(Runnable... tasks) throws Exception {
    AtomicInteger absent = new AtomicInteger(tasks.length);
    List<Future<?>> running = new ArrayList<>();
    for (Runnable task : tasks) {
      running.add(
          pool.submit(
              () -> {
                absent.decrementAndGet();
                // A barrier would wake the threads too far apart for them to collide.
                spinUntil(() -> absent.get() == 0);
                task.run();
              }));
    }
    for (Future<?> task : running) {
      finish(task);
    }
  }

  /** Waits without parking, so it neither notices nor clears an interrupt. */
  @SuppressWarnings("ThreadPriorityCheck") // Yielding only spares a machine with few cores.
  static void spinUntil(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new AssertionError("The condition never held");
      }
      Thread.yield();
    }
  }

  static <V> V finish(Future<V> future) throws Exception {
    return future.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  static void await(CountDownLatch latch) {
    try {
      assertThat(latch.await(PATIENCE.toSeconds(), TimeUnit.SECONDS))
          .as("released in time")
          .isTrue();
    } catch (InterruptedException interrupt) {
      throw new AssertionError(interrupt);
    }
  }
}
