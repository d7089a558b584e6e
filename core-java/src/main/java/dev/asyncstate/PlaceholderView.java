package dev.asyncstate;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@link Source#withPlaceholder}. Safe from any thread.
 *
 * @param <A> the arguments of a run
 * @param <T> the value
 */
public final class PlaceholderView<A extends @Nullable Object, T extends @Nullable Object>
    implements LiveState<AsyncState<A, T>> {
  private final Source<A, T> source;
  final LiveState<AsyncState<A, T>> states;

  PlaceholderView(Source<A, T> source, LiveState<AsyncState<A, T>> states) {
    this.source = source;
    this.states = states;
  }

  /** Returns the source whose states these are: to refresh it after a failure, say. */
  public Source<A, T> getSource() {
    return source;
  }

  @Override
  public AsyncState<A, T> getState() {
    return states.getState();
  }

  @Override
  public Subscription subscribe(Consumer<? super AsyncState<A, T>> listener) {
    return states.subscribe(listener);
  }

  @Override
  public Subscription subscribe(Executor executor, Consumer<? super AsyncState<A, T>> listener) {
    return states.subscribe(executor, listener);
  }

  @Override
  public CompletableFuture<AsyncState<A, T>> waitUntil(
      Predicate<? super AsyncState<A, T>> condition) {
    return states.waitUntil(condition);
  }
}
