package dev.asyncstate.internal.paging;

import org.jspecify.annotations.Nullable;

/**
 * The cursors of the pages that the cap took from the top, the nearest first. They are the way back
 * where a server gives no previous cursors. Immutable.
 */
final class Trail {
  final @Nullable Object cursor;
  final @Nullable Trail above;

  Trail(@Nullable Object cursor, @Nullable Trail above) {
    this.cursor = cursor;
    this.above = above;
  }
}
