package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.data.Entry;
import org.jspecify.annotations.Nullable;

/** What reading one key gave. */
final class Read<A extends @Nullable Object> {
  /** Null if there is none, or none that may be used. */
  final @Nullable Entry<A> entry;

  /** Whether the storage holds something else, which must be replaced or deleted. */
  final boolean differsFromStored;

  Read(@Nullable Entry<A> entry, boolean differsFromStored) {
    this.entry = entry;
    this.differsFromStored = differsFromStored;
  }

  static <A extends @Nullable Object> Read<A> nothing() {
    return new Read<A>(null, false);
  }
}
