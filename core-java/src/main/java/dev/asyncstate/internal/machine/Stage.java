package dev.asyncstate.internal.machine;

import org.jspecify.annotations.Nullable;

/**
 * One layer of the pipeline between a started run and its producer. A stage knows nothing of the
 * others: it takes a {@link Call} from the outside, and may make calls of its own further in.
 */
@FunctionalInterface
public interface Stage<A extends @Nullable Object, T extends @Nullable Object> {
  /** Begins the work, under the call's lock. It reports only in a later transaction. */
  Work start(Call<A, T> call);
}
