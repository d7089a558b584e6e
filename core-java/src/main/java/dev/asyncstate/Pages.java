package dev.asyncstate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pages that a {@link Pager} holds, in order and with no gap. Immutable.
 *
 * @param <T> an item
 */
public final class Pages<T> {
  /** The cursor that each page was loaded with. */
  private final List<@Nullable Object> cursors;

  private final List<Page<?, T>> pages;
  private final List<T> items;

  /** Null at an end. */
  final @Nullable Object previous;

  final @Nullable Object next;

  private Pages(List<@Nullable Object> cursors, List<Page<?, T>> pages) {
    this.cursors = cursors;
    this.pages = pages;
    List<T> all = new ArrayList<>();
    pages.forEach(page -> all.addAll(page.getItems()));
    this.items = Collections.unmodifiableList(all);
    this.previous = pages.isEmpty() ? null : unlessLoaded(cursors, pages.get(0).getPrevious());
    this.next =
        pages.isEmpty() ? null : unlessLoaded(cursors, pages.get(pages.size() - 1).getNext());
  }

  /** A server that repeats a cursor would otherwise be paged in a circle. */
  private static @Nullable Object unlessLoaded(
      List<@Nullable Object> cursors, @Nullable Object cursor) {
    return cursors.contains(cursor) ? null : cursor;
  }

  static <T> Pages<T> none() {
    return new Pages<>(new ArrayList<@Nullable Object>(), new ArrayList<>());
  }

  /** Adds a page at one end. Past the cap, the page at the other end goes. */
  Pages<T> with(@Nullable Object cursor, Page<?, T> page, boolean atEnd, int maxPages) {
    List<@Nullable Object> newCursors = new ArrayList<>(cursors);
    List<Page<?, T>> newPages = new ArrayList<>(pages);
    newCursors.add(atEnd ? pages.size() : 0, cursor);
    newPages.add(atEnd ? pages.size() : 0, page);
    if (newPages.size() > maxPages) {
      int far = atEnd ? 0 : maxPages;
      newCursors.remove(far);
      newPages.remove(far);
    }
    return new Pages<>(newCursors, newPages);
  }

  @Nullable Object firstCursor() {
    return cursors.get(0);
  }

  /** Returns the items of all pages. */
  public List<T> getItems() {
    return items;
  }

  /** Returns the number of pages. */
  public int getPageCount() {
    return pages.size();
  }

  /** Returns whether there is a page to load after these. */
  public boolean hasNext() {
    return next != null;
  }

  /** Returns whether there is a page to load before these. */
  public boolean hasPrevious() {
    return previous != null;
  }

  @Override
  public String toString() {
    return "Pages" + items;
  }
}
