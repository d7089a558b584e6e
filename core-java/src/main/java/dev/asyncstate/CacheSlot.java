package dev.asyncstate;

import org.jspecify.annotations.Nullable;

/**
 * Everything a cache knows about one key. Finding the slot runs the key's {@code equals}, outside
 * any lock; from there on the cache works by identity. Guarded by the store's lock.
 */
final class CacheSlot<A extends @Nullable Object, T extends @Nullable Object> {
  final Object key;

  /** The calls under way, oldest first. */
  final Roster<Flight<A, T>> flights = new Roster<>();

  /** The sources whose latest run had this key. */
  final Roster<CacheLink<A, T>> followers = new Roster<>();

  @Nullable A args;
  Roster.@Nullable Seat<CacheSlot<A, T>> inSlots;
  Roster.@Nullable Seat<CacheSlot<A, T>> inRecency;

  /** Also read without the lock. */
  volatile @Nullable CacheEntry entry;

  /** The slot is leaving the map, and whoever finds it must look again. */
  boolean retired;

  CacheSlot(Object key) {
    this.key = key;
  }

  boolean isUnused() {
    return entry == null && flights.size() == 0 && followers.size() == 0;
  }

  /** Returns the call that a load may join, if there is one. */
  @Nullable Flight<A, T> joinable() {
    Flight<A, T> newest = flights.newest();
    return newest != null && newest.standing == Flight.Standing.CURRENT && !newest.isAbandoned()
        ? newest
        : null;
  }

  /** Lowers the standing of the calls that began before this one; on null, of all. */
  void demoteBefore(@Nullable Flight<A, T> newer, Flight.Standing standing) {
    for (Flight<A, T> flight : flights.snapshot()) {
      if (flight == newer) {
        return;
      }
      if (flight.standing.compareTo(standing) < 0) {
        flight.standing = standing;
      }
    }
  }
}
