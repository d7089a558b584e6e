package dev.asyncstate.internal.paging;

import dev.asyncstate.internal.support.Check;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Room that a list shares with those made from it by appending. It only grows at its end, so each
 * list's part never changes. Only the one thread that has {@link #claim claimed} it may call the
 * other methods.
 */
final class Shelf<T> {
  private static final int CLAIMED = -1;

  private final @Nullable Function<? super T, ?> identity;
  private final AtomicInteger openAt = new AtomicInteger(CLAIMED);
  private final Map<Object, Integer> pageOfItem = new HashMap<>();
  private final Map<@Nullable Object, Integer> pageOfCursor = new HashMap<>();
  private final BitSet hidesCopies = new BitSet();

  Object[] items = new Object[16];
  Leaf<?>[] leaves = new Leaf<?>[4];

  /** Where each page's items begin, and then where the last one's end. */
  int[] starts = new int[5];

  int pageCount;
  private int itemCount;

  /** It starts out claimed. */
  Shelf(@Nullable Function<? super T, ?> identity) {
    this.identity = identity;
  }

  /** Returns false if a page has been put after this one already. */
  boolean claim(int endPage) {
    return openAt.compareAndSet(endPage, CLAIMED);
  }

  void release() {
    openAt.set(pageCount);
  }

  /** Counts the item as shown by the page, or returns false if one from the first on shows it. */
  boolean take(T item, int page, int firstPage) {
    if (identity == null) {
      return true;
    }
    Object id = Check.notNull(identity.apply(item), "The identity of an item");
    Integer holder = pageOfItem.get(id);
    if (holder != null && holder >= firstPage) {
      hidesCopies.set(holder);
      return false;
    }
    pageOfItem.put(id, page);
    return true;
  }

  void add(Leaf<T> leaf, int firstPage) {
    if (pageCount == leaves.length) {
      leaves = Arrays.copyOf(leaves, 2 * pageCount);
      starts = Arrays.copyOf(starts, 2 * pageCount + 1);
    }
    for (T item : leaf.items) {
      if (take(item, pageCount, firstPage)) {
        if (itemCount == items.length) {
          items = Arrays.copyOf(items, 2 * itemCount);
        }
        items[itemCount++] = item;
      }
    }
    pageOfCursor.put(leaf.cursor, pageCount);
    leaves[pageCount++] = leaf;
    starts[pageCount] = itemCount;
  }

  /** Returns whether a later page holds an item that this one shows. */
  boolean hidesCopies(int page) {
    return hidesCopies.get(page);
  }

  /** Returns each of the items once, less those that the pages show. */
  List<T> notShown(List<T> others, int firstPage) {
    if (identity == null || others.isEmpty()) {
      return others;
    }
    List<T> left = new ArrayList<>();
    Set<Object> seen = new HashSet<>();
    for (T item : others) {
      Object id = Check.notNull(identity.apply(item), "The identity of an item");
      if (pageOfItem.getOrDefault(id, -1) < firstPage && seen.add(id)) {
        left.add(item);
      }
    }
    return left;
  }

  /** A server that repeats a cursor would otherwise be paged in a circle. */
  @Nullable Object unlessLoaded(@Nullable Object cursor, int firstPage) {
    return pageOfCursor.getOrDefault(cursor, -1) >= firstPage ? null : cursor;
  }
}
