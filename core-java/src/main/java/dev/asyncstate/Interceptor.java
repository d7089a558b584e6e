package dev.asyncstate;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Wraps each attempt of a producer. It may change the arguments, repeat the call, or answer
 * instead. Of a stream it sees the first value; later ones go straight to the source.
 *
 * @param <A> the arguments of a run
 * @param <T> the value
 */
@FunctionalInterface
public interface Interceptor<A extends @Nullable Object, T extends @Nullable Object> {
  /** Returns the attempt's result. Whatever it throws fails the attempt. */
  CompletionStage<? extends T> intercept(Chain<A, T> chain) throws Exception;

  /**
   * The rest of the way to the producer. Safe from any thread. The library implements it, and may
   * add methods.
   *
   * @param <A> the arguments of a run
   * @param <T> the value
   */
  interface Chain<A extends @Nullable Object, T extends @Nullable Object> {
    /** Returns the attempt's context, with the arguments as they reached this interceptor. */
    RunContext<A, T> getContext();

    /** Calls the next interceptor or the producer, with the same arguments. */
    CompletableFuture<T> proceed();

    /**
     * Calls the next interceptor or the producer. Cancelling the future aborts that call. If the
     * attempt ends first, that call is aborted and the future fails with an {@link
     * AbortedException}.
     */
    CompletableFuture<T> proceed(A args);
  }
}
