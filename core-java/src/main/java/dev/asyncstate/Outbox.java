package dev.asyncstate;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A monitor that also delivers states, in the order in which its transactions published them.
 *
 * <p>The thread that finds the queue idle drains it, outside the lock. Any other thread, and any
 * call from inside a listener, only adds to the queue. So listeners never overlap and never nest.
 * Unless noted, methods are called inside a transaction.
 */
final class Outbox<S extends @Nullable Object> extends Monitor implements Runnable {
  private static final int IDLE = 0;
  private static final int DRAINING = 1;

  /** Draining, and others have added to the backlog. */
  private static final int BEHIND = 2;

  @SuppressWarnings("rawtypes") // A class literal is raw.
  private static final AtomicIntegerFieldUpdater<Outbox> PHASE =
      AtomicIntegerFieldUpdater.newUpdater(Outbox.class, "phase");

  // Guarded by this.
  private @Nullable Roster<Subscriber<S>> subscribers;
  private @Nullable Backlog backlog;

  /** Changed under the lock, except that a drain with nothing behind it ends without taking it. */
  private volatile int phase = IDLE;

  // Touched only by the thread that has claimed the queue.
  private @Nullable Object firstState;
  private @Nullable List<Subscriber<S>> firstAudience;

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
    if (!claimQueue()) {
      enqueue(() -> deliver(state, audience));
      return;
    }
    // The usual case, and so with nothing allocated.
    firstState = state;
    firstAudience = audience;
    later(this);
  }

  private void deliver(@Nullable Object state, List<Subscriber<S>> audience) {
    for (int i = 0; i < audience.size(); i++) {
      audience.get(i).accept(Deferred.<S>resolve(state));
    }
  }

  /** Delivers the state that found the queue idle, and then whatever has queued behind it. */
  @Override
  public void run() {
    drain(null);
  }

  /** Runs the task after everything that is already queued, and never alongside a listener. */
  void inOrder(Runnable task) {
    if (claimQueue()) {
      later(() -> drain(task));
    } else {
      enqueue(task);
    }
  }

  /** Runs outside the lock. With no task, it begins with the first state. */
  private void drain(@Nullable Runnable first) {
    // Listeners only borrow this thread, so an interrupt is set aside for its owner.
    boolean interrupted = Thread.interrupted();
    if (first == null) {
      deliverFirst();
    } else {
      environment.runSafely(first);
    }
    for (Runnable task = takeNext(); task != null; task = takeNext()) {
      interrupted |= Thread.interrupted();
      environment.runSafely(task);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void deliverFirst() {
    Object state = firstState;
    List<Subscriber<S>> audience = Objects.requireNonNull(firstAudience);
    firstState = null;
    firstAudience = null;
    try {
      deliver(state, audience);
    } catch (Throwable error) {
      environment.report(error);
    }
  }

  /** Returns whether the queue was idle, and so is this thread's to drain. */
  private boolean claimQueue() {
    if (phase != IDLE && (PHASE.compareAndSet(this, DRAINING, BEHIND) || phase == BEHIND)) {
      return false;
    }
    PHASE.lazySet(this, DRAINING); // Only the lock's holder leaves IDLE.
    return true;
  }

  private void enqueue(Runnable task) {
    if (backlog == null) {
      backlog = new Backlog(this);
    }
    if (backlog.add(task)) {
      later(backlog::awaitRoom);
    }
  }

  private @Nullable Runnable takeNext() {
    if (PHASE.compareAndSet(this, DRAINING, IDLE)) {
      return null;
    }
    synchronized (this) {
      Runnable task = backlog == null ? null : backlog.take();
      if (task == null) {
        backlog = null;
        phase = IDLE;
      }
      return task;
    }
  }
}
