package dev.asyncstate.flow;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Holds a source's states until one subscriber asks for them.
 *
 * <p>The thread that finds nobody signalling does so, outside the lock, until nothing is due. So
 * signals never overlap, and a request from inside {@code onNext} does not recurse.
 */
final class StateSubscription<A extends @Nullable Object, T extends @Nullable Object>
    implements Flow.Subscription {
  private final int limit;

  // Guarded by this.
  private final ArrayDeque<AsyncState<A, T>> buffer = new ArrayDeque<>();
  private final List<Subscription> links = new ArrayList<>(2);
  private Flow.@Nullable Subscriber<? super AsyncState<A, T>> subscriber;
  private long demand;
  private boolean ended;
  private @Nullable Throwable error;

  /** True from the start, so that no signal overlaps {@code onSubscribe}. */
  private boolean signalling = true;

  StateSubscription(Flow.Subscriber<? super AsyncState<A, T>> subscriber, int limit) {
    this.subscriber = subscriber;
    this.limit = limit;
  }

  void start(Source<A, T> source) {
    // Linking first keeps the states of a run that the subscriber starts in onSubscribe.
    link(source.subscribe(this::offer));
    link(source.onClose(this::complete));
    signalFrom(greeting());
  }

  @Override
  public void request(long count) {
    synchronized (this) {
      if (count > 0) {
        demand += Math.min(count, Long.MAX_VALUE - demand);
      } else {
        buffer.clear();
        ended = true;
        error =
            new IllegalArgumentException(
                "Reactive Streams 3.9 forbids a non-positive subscription request: " + count);
      }
    }
    proceed();
  }

  @Override
  public void cancel() {
    synchronized (this) {
      subscriber = null;
      ended = true;
      buffer.clear();
    }
    unlinkIfEnded();
  }

  private void offer(AsyncState<A, T> state) {
    synchronized (this) {
      if (ended) {
        return;
      }
      if (buffer.size() < limit) {
        buffer.add(state);
      } else {
        ended = true;
        error =
            new IllegalStateException(
                "The subscriber fell over "
                    + limit
                    + " states behind: request sooner, or raise bufferLimit");
      }
    }
    proceed();
  }

  private void complete() {
    synchronized (this) {
      ended = true;
    }
    proceed();
  }

  private void link(Subscription link) {
    synchronized (this) {
      links.add(link);
    }
    unlinkIfEnded();
  }

  private void unlinkIfEnded() {
    List<Subscription> stale;
    synchronized (this) {
      if (!ended) {
        return;
      }
      stale = new ArrayList<>(links);
      links.clear();
    }
    stale.forEach(Subscription::close);
  }

  private void proceed() {
    unlinkIfEnded();
    Runnable first;
    synchronized (this) {
      first = signalling ? null : nextSignal();
    }
    signalFrom(first);
  }

  private void signalFrom(@Nullable Runnable first) {
    try {
      for (Runnable signal = first; signal != null; signal = nextSignal()) {
        signal.run();
      }
    } catch (Throwable fromSubscriber) {
      cancel();
      throw fromSubscriber;
    }
  }

  private synchronized @Nullable Runnable greeting() {
    Flow.Subscriber<? super AsyncState<A, T>> target = subscriber;
    return target == null ? null : () -> target.onSubscribe(this);
  }

  /** Takes the signal that is due. With none, the caller's turn to signal is over. */
  private synchronized @Nullable Runnable nextSignal() {
    Flow.Subscriber<? super AsyncState<A, T>> target = subscriber;
    boolean due = buffer.isEmpty() ? ended : demand > 0;
    if (target == null || !due) {
      signalling = false;
      return null;
    }
    signalling = true;
    AsyncState<A, T> state = buffer.poll();
    if (state != null) {
      demand--;
      return () -> target.onNext(state);
    }
    subscriber = null;
    Throwable cause = error;
    return cause == null ? target::onComplete : () -> target.onError(cause);
  }
}
