package dev.asyncstate.internal.storage;

import dev.asyncstate.storage.StoredEntry;

/**
 * An entry that makes stale all that were produced up to its time, so that a second tier is
 * invalidated with one write. No key's text begins like its own.
 */
final class StaleMark {
  static final String KEY = "!stale";

  private StaleMark() {}

  static StoredEntry at(long millis) {
    return new StoredEntry(KEY, new byte[0], millis, 0);
  }
}
