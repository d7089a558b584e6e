package dev.asyncstate.internal.delivery;

import dev.asyncstate.LiveState;
import dev.asyncstate.Subscription;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A state that is costly to work out and changes often, so it is computed only when it is read, or
 * while it has subscribers.
 */
public abstract class LazyCell<S> implements LiveState<S> {
  private final Mailbox<S> mailbox;

  /** Benign race: threads may compute the same state twice. */
  private volatile @Nullable Memo<S> memo;

  // Touched only by tasks in the mailbox's queue, which run one at a time.
  private final Set<Subscriber<S>> subscribers = new LinkedHashSet<>();
  private @Nullable Subscription following;
  private @Nullable S shown;

  protected LazyCell(Environment environment) {
    this.mailbox = new Mailbox<>(new Monitor(environment));
  }

  /** Returns a number that changes whenever the state may have. */
  protected abstract long revision();

  protected abstract S compute();

  /** Calls the listener, outside any lock, after each change of the revision. */
  protected abstract Subscription onChange(Runnable listener);

  @Override
  public final S getState() {
    long revision = revision();
    Memo<S> known = memo;
    if (known == null || known.revision != revision) {
      known = new Memo<>(revision, compute());
      memo = known;
    }
    return known.state;
  }

  @Override
  public final Subscription subscribe(Consumer<? super S> listener) {
    return add(new Subscriber<>(mailbox.monitor.environment, listener, this::remove));
  }

  @Override
  public final Subscription subscribe(Executor executor, Consumer<? super S> listener) {
    return add(
        new ExecutorSubscriber<>(mailbox.monitor.environment, executor, listener, this::remove));
  }

  private Subscription add(Subscriber<S> subscriber) {
    inTurn(
        () -> {
          if (following == null) {
            following = onChange(() -> inTurn(this::show));
          }
          S state = show();
          subscribers.add(subscriber);
          subscriber.accept(state);
        });
    return subscriber;
  }

  private void remove(Subscriber<S> subscriber) {
    inTurn(
        () -> {
          if (subscribers.remove(subscriber) && subscribers.isEmpty() && following != null) {
            following.close();
            following = null;
            shown = null;
          }
        });
  }

  private S show() {
    S state = getState();
    if (state != shown) {
      shown = state;
      subscribers.forEach(subscriber -> subscriber.accept(state));
    }
    return state;
  }

  private void inTurn(Runnable task) {
    mailbox.monitor.transact(() -> mailbox.inOrder(task));
  }

  private static final class Memo<S> {
    final long revision;
    final S state;

    Memo(long revision, S state) {
      this.revision = revision;
      this.state = state;
    }
  }
}
