package dev.asyncstate;

import org.jspecify.annotations.Nullable;

/**
 * Work that gives any number of values through its context. It stays alive after it returns, until
 * it completes, fails or is aborted. Whatever it throws becomes a Failure.
 *
 * @param <A> the arguments of a run
 * @param <T> the source's value
 */
@FunctionalInterface
public interface StreamProducer<A extends @Nullable Object, T extends @Nullable Object> {
  /** Starts one attempt. */
  void start(StreamContext<A, T> context) throws Exception;
}
