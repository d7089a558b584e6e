package dev.asyncstate.internal.delivery;

import dev.asyncstate.Subscription;
import dev.asyncstate.internal.support.Deferred;
import dev.asyncstate.internal.support.Roster;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Delivers items in the order in which the transactions of its monitor posted them.
 *
 * <p>The thread that finds the queue idle drains it, outside the lock. Any other thread, and any
 * call from inside a listener, only adds to the queue. So listeners never overlap and never nest.
 * Unless noted, methods are called inside a transaction.
 */
public class Mailbox<S extends @Nullable Object> implements Runnable {
  private static final Subscriber<?>[] NOBODY = {};

  private static final int IDLE = 0;
  private static final int DRAINING = 1;

  /** Draining, and others have added to the backlog. */
  private static final int BEHIND = 2;

  /**
   * There is a backlog, for whichever thread comes first. A transaction claims one mailbox at most,
   * so that a slow listener of one source holds up no other source that shares its lock.
   */
  private static final int UNCLAIMED = 3;

  @SuppressWarnings("rawtypes") // A class literal is raw.
  private static final AtomicIntegerFieldUpdater<Mailbox> PHASE =
      AtomicIntegerFieldUpdater.newUpdater(Mailbox.class, "phase");

  public final Monitor monitor;

  // Guarded by the monitor.
  private @Nullable Roster<Subscriber<S>> subscribers;
  private @Nullable Backlog backlog;

  /** Changed under the lock, except that a drain with nothing behind it ends without taking it. */
  private volatile int phase = IDLE;

  // Touched only by the thread that has claimed the queue.
  private @Nullable Object firstState;
  private Subscriber<?> @Nullable [] firstAudience;

  public Mailbox(Monitor monitor) {
    this.monitor = monitor;
  }

  public int subscriberCount() {
    return subscribers == null ? 0 : subscribers.size();
  }

  public void add(Subscriber<S> subscriber) {
    if (subscribers == null) {
      subscribers = new Roster<>();
    }
    subscriber.slot = subscribers.add(subscriber);
  }

  public void add(Subscriber<S> subscriber, S current) {
    add(subscriber);
    inOrder(() -> subscriber.accept(current));
  }

  /** Tells the listener of each later item, in a transaction of its own. */
  public Subscription listen(Consumer<? super S> listener) {
    Subscriber<S> subscriber = new Subscriber<>(monitor.environment, listener, this::release);
    monitor.transact(() -> add(subscriber));
    return subscriber;
  }

  /** Removes the subscriber, in a transaction of its own. */
  public void release(Subscriber<S> subscriber) {
    monitor.transact(() -> Roster.Slot.leave(subscriber.slot));
  }

  /** What is already queued is still delivered. */
  public void dropSubscribers() {
    if (subscribers != null) {
      subscribers.snapshot().forEach(subscriber -> Roster.Slot.leave(subscriber.slot));
    }
  }

  public void post(S state) {
    if (subscribers == null || subscribers.size() == 0) {
      return;
    }
    Subscriber<?>[] audience = subscribers.array(NOBODY);
    if (!claimQueue()) {
      enqueue(() -> deliver(state, audience));
      return;
    }
    // The usual case, and so with nothing allocated.
    firstState = state;
    firstAudience = audience;
    monitor.later(this);
  }

  private void deliver(@Nullable Object state, Subscriber<?>[] audience) {
    for (Subscriber<?> subscriber : audience) {
      Deferred.<Subscriber<S>>cast(subscriber).accept(Deferred.<S>cast(state));
    }
  }

  /** Delivers the state that found the queue idle, and then whatever has queued behind it. */
  @Override
  public void run() {
    drain(null);
  }

  /** Runs the task after everything that is already queued, and never alongside a listener. */
  public void inOrder(Runnable task) {
    if (claimQueue()) {
      monitor.later(() -> drain(task));
    } else {
      enqueue(task);
    }
  }

  /**
   * Runs the task after everything that is already queued, once the queue has been let go. So what
   * the task itself posts is delivered at once, however long it takes.
   */
  public void afterDeliveries(Runnable task) {
    inOrder(new Afterwards(task));
  }

  /** Runs outside the lock. With no task, it begins with the first state. */
  private void drain(@Nullable Runnable first) {
    // Listeners only borrow this thread, so an interrupt is set aside for its owner.
    boolean interrupted = Thread.interrupted();
    List<Runnable> afterwards = null;
    if (first == null) {
      deliverFirst();
    } else {
      afterwards = runOrKeep(first, null);
    }
    for (Runnable task = takeNext(); task != null; task = takeNext()) {
      interrupted |= Thread.interrupted();
      afterwards = runOrKeep(task, afterwards);
    }
    if (afterwards != null) {
      for (Runnable task : afterwards) {
        interrupted |= Thread.interrupted();
        monitor.environment.runSafely(task);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private @Nullable List<Runnable> runOrKeep(Runnable task, @Nullable List<Runnable> kept) {
    if (!(task instanceof Afterwards)) {
      monitor.environment.runSafely(task);
      return kept;
    }
    List<Runnable> all = kept == null ? new ArrayList<>(1) : kept;
    all.add(task);
    return all;
  }

  private void deliverFirst() {
    Object state = firstState;
    Subscriber<?>[] audience = Objects.requireNonNull(firstAudience);
    firstState = null;
    firstAudience = null;
    try {
      deliver(state, audience);
    } catch (Throwable error) {
      monitor.environment.report(error);
    }
  }

  /** Returns whether the queue was idle, and so is this thread's to drain. */
  private boolean claimQueue() {
    if (phase != IDLE && (PHASE.compareAndSet(this, DRAINING, BEHIND) || phase != IDLE)) {
      return false;
    }
    // Only the lock's holder leaves IDLE.
    if (monitor.mailboxClaimed) {
      phase = UNCLAIMED;
      return false;
    }
    monitor.mailboxClaimed = true;
    PHASE.lazySet(this, DRAINING);
    return true;
  }

  private void drainIfUnclaimed() {
    synchronized (monitor) {
      if (phase != UNCLAIMED) {
        return;
      }
      phase = BEHIND;
    }
    drain(() -> {});
  }

  private void enqueue(Runnable task) {
    if (backlog == null) {
      backlog = new Backlog(monitor);
    }
    if (phase == UNCLAIMED) {
      monitor.later(this::drainIfUnclaimed);
    }
    if (backlog.add(task)) {
      monitor.later(backlog::awaitRoom);
    }
  }

  private @Nullable Runnable takeNext() {
    if (PHASE.compareAndSet(this, DRAINING, IDLE)) {
      return null;
    }
    synchronized (monitor) {
      Runnable task = backlog == null ? null : backlog.take();
      if (task == null) {
        backlog = null;
        phase = IDLE;
      }
      return task;
    }
  }

  private static final class Afterwards implements Runnable {
    private final Runnable task;

    Afterwards(Runnable task) {
      this.task = task;
    }

    @Override
    public void run() {
      task.run();
    }
  }
}
