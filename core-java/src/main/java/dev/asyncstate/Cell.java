package dev.asyncstate;

import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A plain value with subscribers, for the library's own {@link LiveState}s. */
final class Cell<S extends @Nullable Object> implements LiveState<S> {
  final Outbox<S> monitor;

  // Written under the monitor.
  private volatile S state;

  Cell(Environment environment, S initial) {
    this.monitor = new Outbox<>(environment);
    this.state = initial;
  }

  /** Call inside a transaction. */
  void publish(S next) {
    state = next;
    monitor.publish(next);
  }

  @Override
  public S getState() {
    return state;
  }

  @Override
  public Subscription subscribe(Consumer<? super S> listener) {
    return add(new Subscriber<>(monitor.environment, listener, monitor::release));
  }

  @Override
  public Subscription subscribe(Executor executor, Consumer<? super S> listener) {
    return add(new ExecutorSubscriber<>(monitor.environment, executor, listener, monitor::release));
  }

  private Subscription add(Subscriber<S> subscriber) {
    monitor.transact(() -> monitor.add(subscriber, state));
    return subscriber;
  }
}
