package dev.asyncstate.internal.timing;

import dev.asyncstate.Signal;
import dev.asyncstate.Subscription;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunKind;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.support.Durations;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Reloads a stale source when a signal turns on. It listens only while the source is observed, so a
 * signal that lives as long as the application keeps no idle source alive.
 */
public final class SignalReload<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  private final Machine<A, T> machine;
  private final Signal signal;
  private final long minimumAgeMillis;

  /** Touched only by tasks in the machine's delivery queue, which run one at a time. */
  private @Nullable Subscription subscription;

  /** Whether the signal came while a further page was loading. Guarded by the machine's lock. */
  private boolean awaitsPage;

  public SignalReload(Machine<A, T> machine, Trigger trigger) {
    this.machine = machine;
    this.signal = trigger.signal;
    this.minimumAgeMillis = TimeUnit.NANOSECONDS.toMillis(Durations.nanos(trigger.minimumAge));
  }

  @Override
  public void onObserved(boolean observed) {
    boolean wasOn = signal.getState();
    machine.inOrder(observed ? () -> listen(wasOn) : this::stopListening);
  }

  @Override
  public void onClosed() {
    machine.inOrder(this::stopListening);
  }

  private void listen(boolean initially) {
    AtomicBoolean wasOn = new AtomicBoolean(initially);
    subscription =
        signal.subscribe(
            on -> {
              if (!wasOn.getAndSet(on) && on) {
                machine.monitor.transact(this::reloadIfStale);
              }
            });
  }

  private void stopListening() {
    if (subscription != null) {
      subscription.close();
      subscription = null;
    }
  }

  private void reloadIfStale() {
    // Any other run brings fresh data. A further page leaves the list as old as it was.
    awaitsPage = machine.liveRuns().stream().anyMatch(run -> run.kind == RunKind.EXTEND);
    if (!machine.isFresh() && !isYoung()) {
      machine.reloadIfObservedAndIdle(RunKind.SIGNAL);
    }
  }

  @Override
  public void onRunStarted(RunState<A, T> run) {
    awaitsPage &= run.kind == RunKind.EXTEND;
  }

  @Override
  public void onRunEnded(RunState<A, T> run) {
    if (awaitsPage) {
      machine.monitor.next(
          () -> {
            if (awaitsPage) {
              reloadIfStale();
            }
          });
    }
  }

  @Override
  public void onReset() {
    awaitsPage = false;
  }

  /** A wall clock that has gone back leaves the age unknown, which is not young. */
  private boolean isYoung() {
    Value<A> data = machine.confirmed();
    long age = machine.monitor.millis() - data.producedAtMillis;
    return machine.state().isSuccess()
        && data.isLoaded()
        && !data.isInvalidated()
        && age >= 0
        && age < minimumAgeMillis;
  }

  /** One call of {@code reloadOn}. */
  public static final class Trigger {
    private final Signal signal;
    private final Duration minimumAge;

    public Trigger(Signal signal, Duration minimumAge) {
      this.signal = signal;
      this.minimumAge = minimumAge;
    }
  }
}
