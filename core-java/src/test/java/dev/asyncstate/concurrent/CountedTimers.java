package dev.asyncstate.concurrent;

import dev.asyncstate.Scheduler;
import dev.asyncstate.Subscription;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts the timers of a scheduler that have neither finished nor been cancelled. */
final class CountedTimers implements Scheduler {
  private final Scheduler scheduler;
  private final AtomicInteger open = new AtomicInteger();

  CountedTimers(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  int open() {
    return open.get();
  }

  @Override
  public Subscription schedule(Duration delay, Runnable task) {
    AtomicBoolean claimed = new AtomicBoolean();
    open.incrementAndGet();
    Subscription timer =
        scheduler.schedule(
            delay,
            () -> {
              boolean first = !claimed.getAndSet(true);
              task.run();
              if (first) {
                open.decrementAndGet();
              }
            });
    return () -> {
      timer.close();
      if (!claimed.getAndSet(true)) {
        open.decrementAndGet();
      }
    };
  }

  @Override
  public long nanoTime() {
    return scheduler.nanoTime();
  }

  @Override
  public long currentTimeMillis() {
    return scheduler.currentTimeMillis();
  }
}
