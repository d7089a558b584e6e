package dev.asyncstate.internal.delivery;

import dev.asyncstate.LiveState;
import dev.asyncstate.Subscription;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A plain value with subscribers, for the library's own {@link LiveState}s. */
public final class Cell<S extends @Nullable Object> implements LiveState<S> {
  public final Monitor monitor;
  private final Mailbox<S> mailbox;

  // Written under the monitor.
  private volatile S state;

  public Cell(Environment environment, S initial) {
    this.monitor = new Monitor(environment);
    this.mailbox = new Mailbox<>(monitor);
    this.state = initial;
  }

  /** Call inside a transaction. */
  public void publish(S next) {
    state = next;
    mailbox.post(next);
  }

  @Override
  public S getState() {
    return state;
  }

  @Override
  public Subscription subscribe(Consumer<? super S> listener) {
    return add(new Subscriber<>(monitor.environment, listener, mailbox::release));
  }

  @Override
  public Subscription subscribe(Executor executor, Consumer<? super S> listener) {
    return add(new ExecutorSubscriber<>(monitor.environment, executor, listener, mailbox::release));
  }

  private Subscription add(Subscriber<S> subscriber) {
    monitor.transact(() -> mailbox.add(subscriber, state));
    return subscriber;
  }
}
