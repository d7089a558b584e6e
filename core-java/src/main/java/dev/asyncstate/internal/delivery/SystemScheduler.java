package dev.asyncstate.internal.delivery;

import dev.asyncstate.Scheduler;
import dev.asyncstate.Subscription;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Durations;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The default {@link Scheduler}, and the pool that runs user code off the timer thread. */
public final class SystemScheduler implements Scheduler {
  public static final SystemScheduler INSTANCE = new SystemScheduler();

  /** Has no queue and grows on demand, so one slow task never holds up another. */
  public static final Executor WORKERS = task -> Threads.POOL.execute(task);

  private SystemScheduler() {}

  @Override
  public Subscription schedule(Duration delay, Runnable task) {
    Check.notNull(task, "task");
    long nanos = Durations.nanos(Check.notNegative(delay, "delay"));
    Future<?> timer =
        Threads.TIMER.schedule(() -> WORKERS.execute(task), nanos, TimeUnit.NANOSECONDS);
    return () -> timer.cancel(false);
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  public long currentTimeMillis() {
    return System.currentTimeMillis();
  }

  /** Loaded on first use, so that a program which needs no timer makes no executor. */
  private static final class Threads {
    private static final long IDLE_SECONDS = 5;

    static final ScheduledThreadPoolExecutor TIMER =
        new ScheduledThreadPoolExecutor(1, daemons("timer"));
    static final Executor POOL =
        new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            daemons("worker"));

    static {
      TIMER.setRemoveOnCancelPolicy(true);
      TIMER.setKeepAliveTime(IDLE_SECONDS, TimeUnit.SECONDS);
      TIMER.allowCoreThreadTimeOut(true);
    }

    private static ThreadFactory daemons(String role) {
      AtomicInteger count = new AtomicInteger();
      return task -> {
        Thread thread = new Thread(task, "asyncstate-" + role + "-" + count.incrementAndGet());
        thread.setDaemon(true);
        return thread;
      };
    }
  }
}
