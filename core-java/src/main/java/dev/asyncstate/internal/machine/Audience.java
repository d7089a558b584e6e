package dev.asyncstate.internal.machine;

import dev.asyncstate.AsyncState;
import dev.asyncstate.internal.delivery.Mailbox;
import dev.asyncstate.internal.delivery.Subscriber;
import dev.asyncstate.internal.support.Roster;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Those who want a run's outcome and do not have it yet. Guarded by the machine's lock. */
public final class Audience<A extends @Nullable Object, T extends @Nullable Object> {
  public final Roster<Subscriber<AsyncState<A, T>>> callbacks = new Roster<>();
  final Roster<Consumer<AsyncState<A, T>>> waiters = new Roster<>();
  private final Mailbox<?> mailbox;

  /** Whether a subscriber or a holder counts on the run, and so no waiter is the last. */
  boolean adopted;

  Audience(Mailbox<?> mailbox) {
    this.mailbox = mailbox;
  }

  void announce(AsyncState<A, T> outcome) {
    for (Subscriber<AsyncState<A, T>> callback : callbacks.snapshot()) {
      Roster.Slot.leave(callback.slot);
      mailbox.inOrder(() -> callback.accept(outcome));
    }
    // Waiters follow this thread's deliveries, but never queue behind another thread's: the
    // listener there may be the one that is blocked on them.
    for (Consumer<AsyncState<A, T>> waiter : waiters.snapshot()) {
      mailbox.monitor.later(() -> waiter.accept(outcome));
    }
  }
}
