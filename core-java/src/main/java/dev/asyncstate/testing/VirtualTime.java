package dev.asyncstate.testing;

import dev.asyncstate.Scheduler;
import dev.asyncstate.Subscription;
import java.time.Duration;
import java.util.Comparator;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Scheduler} whose time moves only when a test moves it. Both clocks start at zero. Tasks
 * run on the thread that calls {@link #advanceBy}, by due time and then in the order scheduled.
 * Safe from any thread.
 */
public final class VirtualTime implements Scheduler {
  private static final Duration END_OF_TIME = Duration.ofNanos(Long.MAX_VALUE);

  // Guarded by this.
  private final TreeSet<Task> tasks =
      new TreeSet<>(
          Comparator.<Task>comparingLong(task -> task.due).thenComparingLong(task -> task.order));
  private long now;
  private long scheduled;
  private long wallShiftMillis;

  /** Starts at time zero. */
  public VirtualTime() {}

  @Override
  public synchronized Subscription schedule(Duration delay, Runnable task) {
    Task timer =
        new Task(
            fromNow(delay, "delay"),
            scheduled++,
            Objects.requireNonNull(task, "task must not be null"));
    tasks.add(timer);
    return () -> cancel(timer);
  }

  /**
   * Moves time forward and runs every task that falls due, including those scheduled on the way.
   * What a task throws reaches the caller.
   */
  public void advanceBy(Duration duration) {
    long target = fromNow(duration, "duration");
    for (Task task = takeDue(target); task != null; task = takeDue(target)) {
      task.action.run();
    }
  }

  /**
   * Moves the wall clock alone, forward or back, and fires no timer. Forward is also what a
   * device's sleep looks like.
   */
  public synchronized void shiftWallClock(Duration shift) {
    wallShiftMillis += shift.toMillis();
  }

  /** Returns how far time has been advanced. */
  public synchronized Duration elapsed() {
    return Duration.ofNanos(now);
  }

  /** Returns how many tasks have neither run nor been cancelled. */
  public synchronized int pendingTimers() {
    return tasks.size();
  }

  @Override
  public synchronized long nanoTime() {
    return now;
  }

  @Override
  public synchronized long currentTimeMillis() {
    return TimeUnit.NANOSECONDS.toMillis(now) + wallShiftMillis;
  }

  private synchronized void cancel(Task task) {
    tasks.remove(task);
  }

  private synchronized @Nullable Task takeDue(long target) {
    Task next = tasks.isEmpty() || tasks.first().due > target ? null : tasks.pollFirst();
    now = Math.max(now, next == null ? target : next.due);
    return next;
  }

  private synchronized long fromNow(Duration duration, String name) {
    if (Objects.requireNonNull(duration, name + " must not be null").isNegative()) {
      throw new IllegalArgumentException(name + " must not be negative, but was " + duration);
    }
    return duration.compareTo(END_OF_TIME.minusNanos(now)) >= 0
        ? Long.MAX_VALUE
        : now + duration.toNanos();
  }

  private static final class Task {
    final long due;
    final long order;
    final Runnable action;

    Task(long due, long order, Runnable action) {
      this.due = due;
      this.order = order;
      this.action = action;
    }
  }
}
