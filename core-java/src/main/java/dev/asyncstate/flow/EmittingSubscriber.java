package dev.asyncstate.flow;

import static java.util.Objects.requireNonNull;

import dev.asyncstate.StreamContext;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Passes a publisher's signals to one attempt of a stream. */
final class EmittingSubscriber<T extends @Nullable Object> implements Flow.Subscriber<T> {
  private final StreamContext<?, T> context;
  private final AtomicBoolean subscribed = new AtomicBoolean();

  EmittingSubscriber(StreamContext<?, T> context) {
    this.context = context;
  }

  @Override
  public void onSubscribe(Flow.Subscription subscription) {
    requireNonNull(subscription, "subscription must not be null");
    if (subscribed.getAndSet(true)) {
      subscription.cancel();
      return;
    }
    // The hook comes first: a synchronous publisher stays inside request until it is cancelled.
    context.onAbort(subscription::cancel);
    if (!context.isAborted()) {
      subscription.request(Long.MAX_VALUE);
    }
  }

  @Override
  public void onNext(T item) {
    context.emit(requireNonNull(item, "item must not be null"));
  }

  @Override
  public void onError(Throwable error) {
    context.fail(requireNonNull(error, "error must not be null"));
  }

  @Override
  public void onComplete() {
    context.complete();
  }
}
