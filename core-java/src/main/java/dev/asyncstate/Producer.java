package dev.asyncstate;

import org.jspecify.annotations.Nullable;

/**
 * The work behind a source. Whatever it throws becomes a Failure.
 *
 * @param <A> the arguments of a run
 * @param <T> the source's value
 * @param <R> what the producer returns: the value, or a stage of it
 */
@FunctionalInterface
public interface Producer<
    A extends @Nullable Object, T extends @Nullable Object, R extends @Nullable Object> {
  /** Does one attempt. */
  R produce(RunContext<A, T> context) throws Exception;
}
