package dev.asyncstate.internal.delivery;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** One timer thread and a pool of workers. All start on demand and end when idle. */
final class Threads {
  private static final long IDLE_SECONDS = 5;
  private static final long WATCH_MILLIS = 250;

  private final ScheduledThreadPoolExecutor timer;
  private final ThreadPoolExecutor workers;
  private final DueTasks due;
  private final AtomicBoolean watching = new AtomicBoolean();

  Threads(ThreadFactory timerThreads, ThreadFactory workerThreads, Consumer<Throwable> report) {
    timer = new ScheduledThreadPoolExecutor(1, timerThreads);
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(IDLE_SECONDS, TimeUnit.SECONDS);
    timer.allowCoreThreadTimeOut(true);
    workers =
        new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            workerThreads);
    due = new DueTasks(workers, timer, report);
  }

  /** If the timer's thread cannot start this throws, and the task waits for the next start. */
  Future<?> schedule(long nanos, Runnable task) {
    return timer.schedule(() -> due.add(task), nanos, TimeUnit.NANOSECONDS);
  }

  /** Starts the timer's thread first, since workers may use up all that the process can have. */
  void execute(Runnable task) {
    if (!watching.get() && watching.compareAndSet(false, true)) {
      try {
        keepTimerAlive();
      } catch (OutOfMemoryError noThread) {
        watching.set(false); // An idle worker may still take the task.
      }
    }
    workers.execute(task);
  }

  private void keepTimerAlive() {
    var unused =
        timer.schedule(
            () -> {
              if (workers.getActiveCount() > 0) {
                keepTimerAlive();
              } else {
                watching.set(false);
              }
            },
            WATCH_MILLIS,
            TimeUnit.MILLISECONDS);
  }
}
