package dev.asyncstate;

import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Deferred;
import org.jspecify.annotations.Nullable;

/**
 * One run of a {@link Pager}: it fetches one page, or for a refresh several, one after the other.
 */
final class PageFetch<C extends @Nullable Object, T> {
  private final Source<C, ? extends Page<? extends C, T>> loader;
  private final int maxPages;
  private final StreamContext<Pager.Load, Pages<T>> context;

  // Touched by one page's callback at a time, each begun by the one before.
  private Pages<T> pages = Pages.none();
  private int wanted = 1;

  PageFetch(
      Source<C, ? extends Page<? extends C, T>> loader,
      int maxPages,
      StreamContext<Pager.Load, Pages<T>> context) {
    this.loader = loader;
    this.maxPages = maxPages;
    this.context = context;
  }

  void start(C firstCursor) {
    AsyncState.Success<Pager.Load, Pages<T>> last = context.getLastSuccess();
    if (last == null) {
      fetch(firstCursor);
      return;
    }
    Pages<T> held = last.getData();
    if (context.getArgs() == Pager.Load.REFRESH) {
      wanted = held.getPageCount();
      fetch(held.firstCursor());
    } else {
      pages = held;
      fetch(context.getArgs() == Pager.Load.NEXT ? held.next : held.previous);
    }
  }

  private void fetch(@Nullable Object cursor) {
    Run<C, ? extends Page<? extends C, T>> run = loader.refresh(Deferred.<C>resolve(cursor));
    context.onAbort(run::abort);
    // Run callbacks queue, so a synchronous loader makes a loop here and no recursion.
    run.subscribe(
        outcome -> {
          try {
            take(cursor, outcome);
          } catch (RuntimeException broken) {
            context.fail(broken);
          }
        });
  }

  private void take(
      @Nullable Object cursor, AsyncState<C, ? extends Page<? extends C, T>> outcome) {
    Throwable error = outcome.getError();
    if (error != null) {
      context.fail(error);
    } else if (outcome.isAborted() || context.isAborted()) {
      context.abort();
    } else {
      Page<?, T> page = Check.notNull(outcome.getData(), "The page of a pager's loader");
      pages = pages.with(cursor, page, context.getArgs() != Pager.Load.PREVIOUS, maxPages);
      if (--wanted > 0 && pages.hasNext()) {
        fetch(pages.next);
      } else {
        context.complete(pages);
      }
    }
  }
}
