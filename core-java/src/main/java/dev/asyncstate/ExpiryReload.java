package dev.asyncstate;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Reloads the entry that an observed source shows, when it expires. Acts under the machine's lock.
 */
final class ExpiryReload<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  private final Machine<A, T> machine;
  private final AgeClock clock;
  private @Nullable Timer timer;

  ExpiryReload(Machine<A, T> machine, AgeClock clock) {
    this.machine = machine;
    this.clock = clock;
  }

  private void watch() {
    stop();
    // An entry that was never fresh has no moment of expiry, and would reload without end.
    if (machine.monitor.subscriberCount() > 0
        && machine.shownValueId() instanceof CacheEntry entry
        && entry.lifetimeNanos > 0) {
      Duration left = Duration.ofNanos(entry.nanosLeft(clock.now()));
      timer = machine.monitor.after(left, machine::reloadIfObservedAndIdle);
    }
  }

  private void stop() {
    Timer.cancel(timer);
    timer = null;
  }

  @Override
  public void onPublished(AsyncState<A, T> state) {
    if (machine.shownValueId() == null) {
      stop();
    }
  }

  @Override
  public void onRunEnded(RunState<A, T> run) {
    if (run.getOutcome() instanceof AsyncState.Success) {
      watch();
    }
  }

  @Override
  public void onObserved(boolean observed) {
    if (observed && machine.shownValueId() != null && !CacheLink.of(machine).isFresh()) {
      // It expired, or was invalidated, while nobody watched.
      stop();
      timer = machine.monitor.after(Duration.ZERO, machine::reloadIfObservedAndIdle);
    } else {
      watch();
    }
  }

  @Override
  public void onClosed() {
    stop();
  }
}
