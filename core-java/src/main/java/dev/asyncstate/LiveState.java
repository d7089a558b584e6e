package dev.asyncstate;

import dev.asyncstate.internal.delivery.NestingFuture;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Errors;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A read-only state that changes over time. A {@link Source} is one: hand it out under this type to
 * code that should watch but not write. Safe from any thread.
 *
 * @param <S> the state
 */
public interface LiveState<S extends @Nullable Object> {
  /** Returns the current state. */
  S getState();

  /**
   * Gives the listener the current state, then every later one: in order, once, and never two at a
   * time. It is called on a thread that changed the state, so it should be quick.
   */
  Subscription subscribe(Consumer<? super S> listener);

  /**
   * Like {@link #subscribe(Consumer)}, but calls the listener on the executor, such as a UI thread.
   * Order holds on any executor. If the executor rejects a task or falls 1,000,000 states behind,
   * the subscription is closed and the cause is reported as uncaught.
   */
  Subscription subscribe(Executor executor, Consumer<? super S> listener);

  /**
   * Returns a future of the first state, from the current one on, that meets the condition. It
   * subscribes until then, or until it is cancelled. What the condition throws fails it. So does an
   * {@link AbortedException}, if a source behind this state is closed first.
   */
  default CompletableFuture<S> waitUntil(Predicate<? super S> condition) {
    Check.notNull(condition, "condition");
    CompletableFuture<S> reached = new NestingFuture<>();
    Subscription watching =
        subscribe(
            state -> {
              try {
                if (!reached.isDone() && condition.test(state)) {
                  reached.complete(state);
                }
              } catch (Throwable error) {
                reached.completeExceptionally(Errors.disarm(error));
              }
            });
    var unused = reached.whenComplete((state, error) -> watching.close());
    return reached;
  }

  /**
   * Derives a state that tells its subscribers only when its result changes. See {@link Selectors}.
   */
  default <R extends @Nullable Object> LiveState<R> select(
      Function<? super S, ? extends R> selector) {
    return this.<R>select(selector, Objects::equals);
  }

  /** Like {@link #select(Function)}, with a test of whether two results are the same. */
  default <R extends @Nullable Object> LiveState<R> select(
      Function<? super S, ? extends R> selector, BiPredicate<? super R, ? super R> same) {
    Check.notNull(selector, "selector");
    return Selectors.<R>derive(reader -> selector.apply(reader.<S>read(this)), same);
  }
}
