package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.StoredEntry;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Turns an entry into what a storage keeps, and back. A negative lifetime marks the value of a
 * stream that had not completed: every storage can hold that, and the first release reads it as
 * stale.
 */
final class EntryCodec<A extends @Nullable Object, T extends @Nullable Object> {
  private final Codec<T> codec;

  EntryCodec(Codec<T> codec) {
    this.codec = codec;
  }

  StoredEntry encode(String key, Entry<A> entry) throws Exception {
    long millis =
        entry.lifetimeNanos == Long.MAX_VALUE
            ? Long.MAX_VALUE
            : TimeUnit.NANOSECONDS.toMillis(entry.lifetimeNanos);
    long freshFor = entry.isInvalidated() ? 0 : millis;
    return new StoredEntry(
        key,
        codec.encode(entry.<T>get()),
        entry.producedAtMillis,
        entry.isLive() ? -freshFor : freshFor);
  }

  /** The entry has its lifetime, and as yet neither arguments nor a birth on the age clock. */
  Entry<A> decode(StoredEntry stored) throws Exception {
    long freshFor = stored.getFreshForMillis();
    Entry<A> entry =
        new Entry<A>(
            new Value<A>(codec.decode(stored.getValue()), null, null, stored.getSavedAtMillis()),
            Entry.Origin.RESTORED,
            null);
    entry.lifetimeNanos = TimeUnit.MILLISECONDS.toNanos(Math.max(0, Math.abs(freshFor)));
    return entry.lifetimeNanos == 0 ? entry.invalidated() : entry.asLive(freshFor < 0);
  }
}
