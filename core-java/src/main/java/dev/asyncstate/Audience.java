package dev.asyncstate;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Those who want a run's outcome and do not have it yet. Guarded by the machine's lock. */
final class Audience<A extends @Nullable Object, T extends @Nullable Object> {
  final Roster<Subscriber<AsyncState<A, T>>> callbacks = new Roster<>();
  final Roster<Consumer<AsyncState<A, T>>> waiters = new Roster<>();
  private final Outbox<AsyncState<A, T>> monitor;

  Audience(Outbox<AsyncState<A, T>> monitor) {
    this.monitor = monitor;
  }

  void announce(AsyncState<A, T> outcome) {
    for (Subscriber<AsyncState<A, T>> callback : callbacks.snapshot()) {
      Roster.Seat.leave(callback.seat);
      monitor.inOrder(() -> callback.accept(outcome));
    }
    // Waiters follow this thread's deliveries, but never queue behind another thread's: the
    // listener there may be the one that is blocked on them.
    for (Consumer<AsyncState<A, T>> waiter : waiters.snapshot()) {
      monitor.later(() -> waiter.accept(outcome));
    }
  }
}
