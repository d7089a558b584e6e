package dev.asyncstate.internal.delivery;

import java.util.ArrayDeque;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Timers that have fallen due, and wait for one of a bounded number of workers. A task stays here
 * until a worker takes it, so none is lost when no thread can be started.
 */
final class DueTasks {
  private static final int USUAL_WORKERS = 48;

  /** Reached one by one, and only while no task ends: the busy ones may wait for a later timer. */
  private static final int MAX_WORKERS = 256;

  private static final long CHECK_MILLIS = 50;

  private final Executor workers;
  private final ScheduledExecutorService timer;
  private final Consumer<Throwable> report;

  // Guarded by this.
  private final ArrayDeque<Runnable> tasks = new ArrayDeque<>();
  private int hired;
  private boolean anyEnded;

  // Touched only on the timer's thread.
  private boolean checkDue;
  private boolean outOfThreads;

  DueTasks(Executor workers, ScheduledExecutorService timer, Consumer<Throwable> report) {
    this.workers = workers;
    this.timer = timer;
    this.report = report;
  }

  /** Call on the timer's thread. */
  void add(Runnable task) {
    synchronized (this) {
      tasks.add(task);
    }
    if (!hire(USUAL_WORKERS)) {
      checkLater();
    }
  }

  private boolean hire(int limit) {
    synchronized (this) {
      if (hired >= limit) {
        return false;
      }
      hired++;
    }
    try {
      workers.execute(this::work);
      outOfThreads = false;
      return true;
    } catch (RuntimeException | OutOfMemoryError noThread) {
      synchronized (this) {
        hired--;
      }
      if (!outOfThreads) {
        outOfThreads = true;
        report.accept(
            new IllegalStateException("Timers are late: no thread could be started", noThread));
      }
      return false;
    }
  }

  private void checkLater() {
    if (!checkDue) {
      checkDue = true;
      var unused = timer.schedule(this::check, CHECK_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  private void check() {
    checkDue = false;
    int limit;
    synchronized (this) {
      if (tasks.isEmpty()) {
        return;
      }
      limit = anyEnded ? USUAL_WORKERS : MAX_WORKERS;
      anyEnded = false;
    }
    checkLater();
    hire(limit);
  }

  private void work() {
    for (Runnable task = take(false); task != null; task = take(true)) {
      try {
        task.run();
      } catch (Throwable error) {
        report.accept(error);
      }
      Thread.interrupted(); // One task's interrupt is not the next one's.
    }
  }

  private synchronized @Nullable Runnable take(boolean afterAnother) {
    anyEnded |= afterAnother;
    Runnable task = tasks.poll();
    if (task == null) {
      hired--;
    }
    return task;
  }
}
