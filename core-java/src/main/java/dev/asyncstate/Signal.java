package dev.asyncstate;

import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * A fact about the application that is on or off, such as having the focus or being online. The
 * application feeds it, and any number of sources follow it. Safe from any thread.
 *
 * @see SourceBuilder#reloadOn
 * @see SourceBuilder#waitWhileOffline
 */
public final class Signal implements LiveState<Boolean> {
  private final Outbox<Boolean> outbox = new Outbox<>(Environment.DEFAULT);

  // Written under the outbox's lock.
  private volatile boolean on;

  /** Makes a signal that starts on or off. */
  public Signal(boolean on) {
    this.on = on;
  }

  /** Turns the signal on or off. Subscribers hear only of a change. */
  public void set(boolean on) {
    outbox.transact(
        () -> {
          if (this.on != on) {
            this.on = on;
            outbox.publish(on);
          }
        });
  }

  @Override
  public Boolean getState() {
    return on;
  }

  @Override
  public Subscription subscribe(Consumer<? super Boolean> listener) {
    return add(new Subscriber<>(outbox.environment, listener, outbox::release));
  }

  @Override
  public Subscription subscribe(Executor executor, Consumer<? super Boolean> listener) {
    return add(new ExecutorSubscriber<>(outbox.environment, executor, listener, outbox::release));
  }

  private Subscription add(Subscriber<Boolean> subscriber) {
    outbox.transact(() -> outbox.add(subscriber, on));
    return subscriber;
  }
}
