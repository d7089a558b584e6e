package dev.asyncstate;

import dev.asyncstate.internal.paging.Layout;
import dev.asyncstate.internal.paging.PageList;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Deferred;
import dev.asyncstate.storage.Codec;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The pages of a list, in order and with no gap. In a paged source each item shows once, by the
 * identity that the source was given. Immutable.
 *
 * @param <T> an item
 */
public final class Pages<T> {
  final PageList<T> list;
  private final List<T> items;

  Pages(PageList<T> list) {
    this.list = list;
    this.items = Collections.unmodifiableList(list);
  }

  /**
   * Returns one page with no items and no cursors. As a paged source's {@linkplain
   * SourceBuilder#initialValue initial value}, it lets a mutation's new rows show before the first
   * load.
   */
  public static <T> Pages<T> empty() {
    return new Pages<>(
        PageList.<T>of(null, null, new Page<Object, T>(Collections.<T>emptyList(), null)));
  }

  /**
   * Returns a codec for pages whose cursors are of {@code String}, {@code Integer}, {@code Long},
   * {@code UUID}, {@code Instant} or {@code LocalDate}.
   */
  public static <T> Codec<Pages<T>> codec(Codec<List<T>> items) {
    return new PagesCodec<>(items, null);
  }

  /** Returns a codec for pages with cursors of any type. A null cursor needs no codec. */
  public static <C, T> Codec<Pages<T>> codec(Codec<List<T>> items, Codec<C> cursors) {
    return new PagesCodec<>(items, Deferred.<Codec<Object>>cast(Check.notNull(cursors, "cursors")));
  }

  /**
   * For serializers: returns the pages that had these {@link #getItems() items} and this {@link
   * #layout() layout}. They get their identity from the source that restores or hydrates them.
   *
   * @throws IllegalArgumentException if the layout cannot be read, or does not fit the items
   */
  public static <T> Pages<T> restore(List<? extends T> items, String layout) {
    return new Pages<>(
        Layout.<T>read(Check.notNull(items, "items"), Check.notNull(layout, "layout"), null));
  }

  /**
   * For serializers: returns the cursors and the sizes of the pages, as text.
   *
   * @throws IllegalStateException for a cursor of a type that {@link #codec(Codec)} does not name
   */
  public String layout() {
    return Layout.write(list, null);
  }

  /** Returns the items of all pages. */
  public List<T> getItems() {
    return items;
  }

  /** Returns the number of pages. */
  public int getPageCount() {
    return list.pageCount();
  }

  /** Returns whether there is a page to load after these. */
  public boolean hasNext() {
    return list.hasMore(true);
  }

  /** Returns whether there is a page to load before these. */
  public boolean hasPrevious() {
    return list.hasMore(false);
  }

  /** Returns a copy with each item changed. Of items that come to one identity, the first shows. */
  public Pages<T> map(Function<? super T, ? extends T> change) {
    return new Pages<>(list.map(Check.notNull(change, "change")));
  }

  /** Returns a copy with only the items that pass. Its pages and cursors are the same. */
  public Pages<T> filter(Predicate<? super T> keep) {
    return new Pages<>(list.filter(Check.notNull(keep, "keep")));
  }

  /** Returns a copy that starts with the item, in place of any that has its identity. */
  public Pages<T> prepend(T item) {
    return new Pages<>(list.plus(Check.notNull(item, "item"), false));
  }

  /**
   * Returns a copy that ends with the item, in place of any that has its identity. It stays last as
   * pages come, until one of them holds it.
   */
  public Pages<T> append(T item) {
    return new Pages<>(list.plus(Check.notNull(item, "item"), true));
  }

  @Override
  public String toString() {
    return "Pages" + items;
  }
}
