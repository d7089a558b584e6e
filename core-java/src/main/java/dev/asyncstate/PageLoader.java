package dev.asyncstate;

import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Loads one page of a paged source. See {@link Pager#source(Object, PageLoader, Function)}.
 *
 * @param <A> the arguments of the list
 * @param <C> the cursor
 * @param <T> an item
 */
@FunctionalInterface
public interface PageLoader<A extends @Nullable Object, C extends @Nullable Object, T> {
  /** Starts to load the page at the cursor. The stage is cancelled if the attempt is cut short. */
  CompletionStage<? extends Page<? extends C, T>> load(RunContext<A, Pages<T>> context, C cursor)
      throws Exception;
}
