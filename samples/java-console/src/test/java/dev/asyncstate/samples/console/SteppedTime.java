package dev.asyncstate.samples.console;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Scheduler;
import dev.asyncstate.Subscription;
import dev.asyncstate.testing.VirtualTime;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;

/** Virtual time for a test whose timers are set by other threads. */
final class SteppedTime implements Scheduler {
  private final VirtualTime time = new VirtualTime();
  private final Map<Duration, Semaphore> timersSet = new ConcurrentHashMap<>();

  /** Waits until this many more timers have been set with the delay. */
  void awaitTimers(int count, Duration delay) throws InterruptedException {
    assertThat(timersOf(delay).tryAcquire(count, Scene.PATIENCE.toSeconds(), SECONDS))
        .as("%d timers of %s", count, delay)
        .isTrue();
  }

  /** Waits for the timers, and then lets their delay pass. */
  void elapse(int count, Duration delay) throws InterruptedException {
    awaitTimers(count, delay);
    time.advanceBy(delay);
  }

  @Override
  public Subscription schedule(Duration delay, Runnable task) {
    Subscription timer = time.schedule(delay, task);
    timersOf(delay).release();
    return timer;
  }

  @Override
  public long nanoTime() {
    return time.nanoTime();
  }

  @Override
  public long currentTimeMillis() {
    return time.currentTimeMillis();
  }

  private Semaphore timersOf(Duration delay) {
    return timersSet.computeIfAbsent(delay, unused -> new Semaphore(0));
  }
}
