package dev.asyncstate.internal.timing;

import dev.asyncstate.Signal;
import dev.asyncstate.Subscription;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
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

  /** Touched only by tasks in the machine's delivery queue, which run one at a time. */
  private @Nullable Subscription subscription;

  public SignalReload(Machine<A, T> machine, Signal signal) {
    this.machine = machine;
    this.signal = signal;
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
                reloadIfStale();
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

    machine.monitor.transact(
        () -> {
          if (!machine.isFresh()) {
            machine.reloadIfObservedAndIdle();
          }
        });
  }
}
