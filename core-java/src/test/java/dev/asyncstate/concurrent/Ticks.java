package dev.asyncstate.concurrent;

import dev.asyncstate.Scheduler;
import dev.asyncstate.Subscription;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Time that passes a second at a time, when told. Lincheck cannot walk the fields of {@code
 * VirtualTime}, which holds a lambda of the JDK's.
 */
final class Ticks implements Scheduler {
  private final List<Runnable> tasks = new ArrayList<>();
  private volatile long seconds;

  /** Fires every timer, whatever its delay. */
  void tick() {
    List<Runnable> due;
    synchronized (this) {
      seconds++;
      due = new ArrayList<>(tasks);
      tasks.clear();
    }
    due.forEach(Runnable::run);
  }

  @Override
  public synchronized Subscription schedule(Duration delay, Runnable task) {
    tasks.add(task);
    return () -> cancel(task);
  }

  private synchronized void cancel(Runnable task) {
    tasks.remove(task);
  }

  @Override
  public long nanoTime() {
    return seconds * 1_000_000_000;
  }

  @Override
  public long currentTimeMillis() {
    return seconds * 1_000;
  }
}
