package dev.asyncstate.flow;

import static java.util.Objects.requireNonNull;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Producer;
import dev.asyncstate.Source;
import dev.asyncstate.StreamProducer;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Connects sources to Reactive Streams, in both directions. What it returns is safe from any
 * thread. On Android it needs API 30; nothing else in the library loads it.
 */
public final class FlowBridge {
  private static final int DEFAULT_BUFFER_LIMIT = 1_000_000;

  private FlowBridge() {}

  /** Like {@link #states(Source, int)}, with a limit of 1,000,000 states. */
  public static <A extends @Nullable Object, T extends @Nullable Object>
      Flow.Publisher<AsyncState<A, T>> states(Source<A, T> source) {
    return states(source, DEFAULT_BUFFER_LIMIT);
  }

  /**
   * Publishes the current state and every later one to each subscriber, as it requests them, and
   * completes after the last state of a closed source. A Failure is an element like any other.
   *
   * <p>A source never waits for demand, so states wait in a buffer that grows as needed. A
   * subscriber that falls more than {@code bufferLimit} states behind is detached from the source:
   * it gets the buffered states, and then an {@link IllegalStateException}.
   *
   * <p>A subscriber that throws is cancelled. Its exception goes to the source's {@code
   * onUncaught}, or to the caller of the {@code subscribe} or {@code request} that signalled it.
   */
  public static <A extends @Nullable Object, T extends @Nullable Object>
      Flow.Publisher<AsyncState<A, T>> states(Source<A, T> source, int bufferLimit) {
    requireNonNull(source, "source must not be null");
    if (bufferLimit < 1) {
      throw new IllegalArgumentException("bufferLimit must be positive, but was " + bufferLimit);
    }
    return subscriber -> {
      requireNonNull(subscriber, "subscriber must not be null");
      new StateSubscription<A, T>(subscriber, bufferLimit).start(source);
    };
  }

  /**
   * Makes a stream producer that subscribes to a publisher for each attempt, with unbounded demand.
   * Each item is a Success, an error is a Failure, and an abort cancels the subscription.
   */
  public static <A extends @Nullable Object, T extends @Nullable Object>
      StreamProducer<A, T> producer(
          Producer<A, T, ? extends Flow.Publisher<? extends T>> publisher) {
    requireNonNull(publisher, "publisher must not be null");
    return context ->
        requireNonNull(publisher.produce(context), "The producer returned a null Flow.Publisher")
            .subscribe(new EmittingSubscriber<T>(context));
  }
}
