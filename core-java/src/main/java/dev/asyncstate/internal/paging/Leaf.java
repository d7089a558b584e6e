package dev.asyncstate.internal.paging;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One page as it is held: all its items, also those that an earlier page shows. Immutable. */
final class Leaf<T> {
  final @Nullable Object cursor;
  final @Nullable Object previous;
  final @Nullable Object next;
  final List<T> items;

  Leaf(@Nullable Object cursor, @Nullable Object previous, @Nullable Object next, List<T> items) {
    this.cursor = cursor;
    this.previous = previous;
    this.next = next;
    this.items = items;
  }

  Leaf<T> with(List<T> others) {
    return new Leaf<>(cursor, previous, next, others);
  }
}
