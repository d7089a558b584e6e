package dev.asyncstate.concurrent;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Real threads that set off together. */
final class Crowd implements AutoCloseable {
  static final int SIZE = 4;

  /** Only ever reached by a failure. */
  private static final long PATIENCE_SECONDS = 30;

  /** Daemons, so that a deadlock fails one test and does not hang the build. */
  private final ExecutorService pool =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "crowd");
            thread.setDaemon(true);
            return thread;
          });

  private final SplittableRandom seeds = new SplittableRandom(1);

  Executor executor() {
    return pool;
  }

  /** Has each thread make the move so many times, and waits for them all. */
  void play(int moves, Consumer<SplittableRandom> move)
      throws InterruptedException, ExecutionException {
    CyclicBarrier start = new CyclicBarrier(SIZE);
    List<Future<?>> players = new ArrayList<>();
    for (int i = 0; i < SIZE; i++) {
      SplittableRandom random = seeds.split();
      players.add(
          pool.submit(
              () -> {
                start.await();
                for (int made = 0; made < moves; made++) {
                  move.accept(random);
                }
                return null;
              }));
    }
    for (Future<?> player : players) {
      try {
        player.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
      } catch (TimeoutException stuck) {
        throw new AssertionError(
            "A thread is stuck: "
                + Arrays.toString(ManagementFactory.getThreadMXBean().dumpAllThreads(true, true)),
            stuck);
      }
    }
  }

  /** Waits for other threads to do what is owed. */
  static void awaitNothing(Supplier<List<String>> owed) {
    long start = System.nanoTime();
    for (List<String> left = owed.get(); !left.isEmpty(); left = owed.get()) {
      if (System.nanoTime() - start > TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS)) {
        throw new AssertionError(left.stream().distinct().limit(10).toList());
      }
      LockSupport.parkNanos(100_000);
    }
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
