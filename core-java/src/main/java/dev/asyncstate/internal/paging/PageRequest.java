package dev.asyncstate.internal.paging;

import dev.asyncstate.Pager;
import dev.asyncstate.internal.machine.RunState;
import org.jspecify.annotations.Nullable;

/** A run's note: which call of a pager it is, and the page that its producer is to load now. */
final class PageRequest {
  final Pager.Load load;
  volatile @Nullable Object cursor;

  PageRequest(Pager.Load load, @Nullable Object cursor) {
    this.load = load;
    this.cursor = cursor;
  }

  /** A run that no pager began reloads the list. Call under the lock. */
  static PageRequest of(RunState<?, ?> run) {
    if (run.producerNote instanceof PageRequest request) {
      return request;
    }
    PageRequest request = new PageRequest(Pager.Load.REFRESH, null);
    run.producerNote = request;
    return request;
  }
}
