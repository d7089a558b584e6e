package dev.asyncstate;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A cached value and its lifetime. Immutable; its identity tells whether a source already shows it.
 */
final class CacheEntry {
  /** A value, or a {@link Deferred} that gives one. */
  final @Nullable Object rawValue;

  /** By the {@link AgeClock}. */
  final long bornAt;

  final long lifetimeNanos;
  final long savedAtMillis;

  CacheEntry(@Nullable Object rawValue, long bornAt, long lifetimeNanos, long savedAtMillis) {
    this.rawValue = rawValue;
    this.bornAt = bornAt;
    this.lifetimeNanos = lifetimeNanos;
    this.savedAtMillis = savedAtMillis;
  }

  /**
   * Returns how long the entry stays fresh: zero if it is stale, the maximum if it always will be.
   */
  long nanosLeft(long now) {
    return lifetimeNanos == Long.MAX_VALUE
        ? lifetimeNanos
        : Math.max(0, lifetimeNanos - (now - bornAt));
  }

  /** Another machine's clock may be ahead of ours, which counts as no age. */
  CacheEntry backdatedTo(long producedAtMillis) {
    long ageMillis = producedAtMillis >= savedAtMillis ? 0 : savedAtMillis - producedAtMillis;
    long age = ageMillis < 0 ? Long.MAX_VALUE : TimeUnit.MILLISECONDS.toNanos(ageMillis);
    long savedAt = Math.min(savedAtMillis, producedAtMillis);
    return age >= lifetimeNanos
        ? new CacheEntry(rawValue, bornAt, 0, savedAt)
        : new CacheEntry(rawValue, bornAt - age, lifetimeNanos, savedAt);
  }

  CacheEntry stale() {
    return new CacheEntry(rawValue, bornAt, 0, savedAtMillis);
  }

  CacheEntry withValue(Object rawValue) {
    return new CacheEntry(rawValue, bornAt, lifetimeNanos, savedAtMillis);
  }
}
