package dev.asyncstate;

/** The time from one clear of a cache to the next. Eras compare by identity. */
final class Era {
  /** Whether the clear that began it has reset every source of the cache. */
  volatile boolean settled;

  Era(boolean settled) {
    this.settled = settled;
  }
}
