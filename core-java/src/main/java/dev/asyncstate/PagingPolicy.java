package dev.asyncstate;

import dev.asyncstate.internal.support.Check;

/** How many pages a paged source keeps, and how many a refresh loads. Immutable. */
public final class PagingPolicy {
  private static final PagingPolicy DEFAULTS = new PagingPolicy(Pager.DEFAULT_MAX_PAGES, false);

  final int maxPages;
  final boolean refreshesFirstOnly;

  private PagingPolicy(int maxPages, boolean refreshesFirstOnly) {
    this.maxPages = maxPages;
    this.refreshesFirstOnly = refreshesFirstOnly;
  }

  /** Returns the policy that keeps up to 1,000 pages, and refreshes all that are held. */
  public static PagingPolicy defaults() {
    return DEFAULTS;
  }

  /** Returns a copy with this cap. Past it, loading at one end drops a page at the other. */
  public PagingPolicy maxPages(int maxPages) {
    return new PagingPolicy(Check.atLeast(1, maxPages, "maxPages"), refreshesFirstOnly);
  }

  /**
   * Returns a copy whose refresh loads only the page at the first cursor. The old rows show until
   * it has come, and then it is the whole list.
   */
  public PagingPolicy refreshFirstPageOnly() {
    return new PagingPolicy(maxPages, true);
  }
}
