package dev.asyncstate;

import dev.asyncstate.internal.support.Check;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Pager}'s loader gives for one cursor. Immutable.
 *
 * @param <C> the cursor
 * @param <T> an item
 */
public final class Page<C, T> {
  private final List<T> items;
  private final @Nullable C previous;
  private final @Nullable C next;

  /** Makes a page with the cursor of the one after it. Null marks the end of the list. */
  public Page(List<? extends T> items, @Nullable C next) {
    this(items, null, next);
  }

  private Page(List<? extends T> items, @Nullable C previous, @Nullable C next) {
    this.items = Collections.unmodifiableList(new ArrayList<>(Check.notNull(items, "items")));
    this.previous = previous;
    this.next = next;
  }

  /** Returns a copy with the cursor of the page before it. Null marks the start of the list. */
  public Page<C, T> withPrevious(@Nullable C previous) {
    return new Page<>(items, previous, next);
  }

  /** Returns the items. */
  public List<T> getItems() {
    return items;
  }

  /** Returns the cursor of the page before, or null if there is none. */
  public @Nullable C getPrevious() {
    return previous;
  }

  /** Returns the cursor of the page after, or null if there is none. */
  public @Nullable C getNext() {
    return next;
  }

  @Override
  public String toString() {
    return "Page(items=" + items + ", previous=" + previous + ", next=" + next + ")";
  }
}
