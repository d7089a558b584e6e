package dev.asyncstate.storage;

import java.util.Objects;

/** What a {@link Storage} tells of an entry without reading its value. Immutable. */
public final class StoredKey {
  private final String key;
  private final long savedAtMillis;
  private final long valueBytes;

  /**
   * Describes the entry with this key, this {@link StoredEntry#getSavedAtMillis} and a value of
   * this length.
   */
  public StoredKey(String key, long savedAtMillis, long valueBytes) {
    this.key = Objects.requireNonNull(key, "key must not be null");
    this.savedAtMillis = savedAtMillis;
    this.valueBytes = valueBytes;
  }

  /** Returns the key. */
  public String getKey() {
    return key;
  }

  /** Returns when the value was produced, in milliseconds since the epoch. */
  public long getSavedAtMillis() {
    return savedAtMillis;
  }

  /** Returns the length of the encoded value. */
  public long getValueBytes() {
    return valueBytes;
  }
}
