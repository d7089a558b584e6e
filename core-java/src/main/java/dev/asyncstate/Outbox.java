package dev.asyncstate;

import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A monitor that also delivers states, in the order in which its transactions published them.
 *
 * <p>The thread that finds the queue idle drains it, outside the lock. Any other thread, and any
 * call from inside a listener, only adds to the queue. So listeners never overlap and never nest.
 * Unless noted, methods are called inside a transaction.
 */
final class Outbox<S extends @Nullable Object> extends Monitor {
  // Guarded by this.
  private @Nullable Roster<Subscriber<S>> subscribers;
  private @Nullable ArrayDeque<Runnable> backlog;
  private boolean draining;

  Outbox(Environment environment) {
    super(environment);
  }

  int subscriberCount() {
    return subscribers == null ? 0 : subscribers.size();
  }

  void add(Subscriber<S> subscriber) {
    if (subscribers == null) {
      subscribers = new Roster<>();
    }
    subscriber.seat = subscribers.add(subscriber);
  }

  void add(Subscriber<S> subscriber, S current) {
    add(subscriber);
    inOrder(() -> subscriber.accept(current));
  }

  /** Removes the subscriber, in a transaction of its own. */
  void release(Subscriber<S> subscriber) {
    transact(() -> Roster.Seat.leave(subscriber.seat));
  }

  /** What is already queued is still delivered. */
  void dropSubscribers() {
    if (subscribers != null) {
      subscribers.snapshot().forEach(subscriber -> Roster.Seat.leave(subscriber.seat));
    }
  }

  void publish(S state) {
    if (subscribers == null || subscribers.size() == 0) {
      return;
    }
    List<Subscriber<S>> audience = subscribers.snapshot();
    inOrder(
        () -> {
          for (int i = 0; i < audience.size(); i++) {
            audience.get(i).accept(state);
          }
        });
  }

  /** Runs the task after everything that is already queued, and never alongside a listener. */
  void inOrder(Runnable task) {
    if (!draining) {
      draining = true;
      later(() -> drain(task));
      return;
    }
    if (backlog == null) {
      backlog = new ArrayDeque<>(4);
    }
    backlog.add(task);
  }

  /** Runs outside the lock. */
  private void drain(Runnable first) {
    // Listeners only borrow this thread, so an interrupt is set aside for its owner.
    boolean interrupted = false;
    for (Runnable task = first; task != null; task = takeNext()) {
      interrupted |= Thread.interrupted();
      environment.runSafely(task);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized @Nullable Runnable takeNext() {
    Runnable task = backlog == null ? null : backlog.poll();
    if (task == null) {
      draining = false;
      backlog = null;
    }
    return task;
  }
}
