package dev.asyncstate.internal.delivery;

import dev.asyncstate.Scheduler;
import dev.asyncstate.Subscription;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Durations;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;

/** The default {@link Scheduler}, and the pool that runs user code off the timer thread. */
public final class SystemScheduler implements Scheduler {
  public static final SystemScheduler INSTANCE = new SystemScheduler();

  /** Has no queue and grows on demand, so one slow task never holds up another. */
  public static final Executor WORKERS = task -> Shared.THREADS.execute(task);

  private SystemScheduler() {}

  @Override
  public Subscription schedule(Duration delay, Runnable task) {
    Check.notNull(task, "task");
    long nanos = Durations.nanos(Check.notNegative(delay, "delay"));
    Future<?> timer = Shared.THREADS.schedule(nanos, task);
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

  @Override
  public boolean usesSystemClocks() {
    return true;
  }

  /** Loaded on first use, so that a program which needs no timer makes no executor. */
  private static final class Shared {
    static final Threads THREADS =
        new Threads(new Daemons("timer"), new Daemons("worker"), Environment.DEFAULT::report);
  }
}
