package dev.asyncstate;

import dev.asyncstate.internal.support.Wrappers;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The handle of one call to a source. It gets exactly one outcome, which carries its own arguments:
 * Success, Failure or Aborted. Safe from any thread. The library implements it, and may add
 * methods.
 *
 * @param <A> the arguments
 * @param <T> the value
 */
public interface Run<A extends @Nullable Object, T extends @Nullable Object> {
  /** Returns the arguments of this run. */
  A getArgs();

  /** Returns the outcome, or null if there is none yet. */
  @Nullable AsyncState<A, T> getOutcome();

  /**
   * Returns a new future that always completes normally, with the outcome. Cancelling it does not
   * touch the run.
   */
  CompletableFuture<AsyncState<A, T>> toFuture();

  /**
   * For a {@linkplain Mutation#send send} through an {@link Outbox}, returns a new future that
   * completes when the write is in the outbox's storage, and so will outlast a crash. It fails if
   * the write never gets there.
   *
   * @throws IllegalStateException for any other run
   */
  default CompletableFuture<@Nullable Void> whenStored() {
    Run<?, ?> real = Wrappers.behind(Run.class, () -> onAborted(aborted -> {}));
    if (real != null && real != this) {
      return real.whenStored();
    }
    throw new IllegalStateException(
        "This run is not stored: only the sends of a mutation with an outbox are");
  }

  /**
   * Returns a new future of the value. It fails with the producer's error or an {@link
   * AbortedException}. Cancelling it aborts the run, unless someone else still waits for it through
   * a future or {@link #get()}, or it is a mutation's send.
   */
  CompletableFuture<T> toValueFuture();

  /**
   * Blocks until the outcome, then acts as {@link AsyncState#getOrThrow()}. An interrupt aborts the
   * run, unless someone else still waits for it or it is a mutation's send.
   */
  T get() throws InterruptedException;

  /**
   * Gives the callback the outcome, once, even if there already is one. Callbacks take their turn
   * with the source's listeners. Closing the result lets go of the callback.
   */
  Subscription subscribe(Consumer<? super AsyncState<A, T>> callback);

  /** Calls the callback with the value if the outcome is Success, and returns this run. */
  Run<A, T> onSuccess(Consumer<? super T> callback);

  /** Calls the callback with the error if the outcome is Failure, and returns this run. */
  Run<A, T> onFailure(Consumer<? super Throwable> callback);

  /** Calls the callback if the outcome is Aborted, and returns this run. */
  Run<A, T> onAborted(Consumer<? super AsyncState.Aborted<A, T>> callback);

  /** Aborts this run and no other. A stream that has emitted stops, and keeps its Success. */
  void abort();

  /** Like {@link #abort()}, with a message for {@link AsyncState.Aborted#getMessage()}. */
  void abort(@Nullable String message);
}
