package dev.asyncstate.storage;

import java.util.List;
import java.util.function.Consumer;

/**
 * A place for one cache's entries: files, a table, a Redis hash. Its methods may block. They are
 * called one at a time, off the caller's thread, and what they throw is reported as uncaught.
 */
public interface Storage {
  /**
   * Returns every entry. One that cannot be read is left out, and its cause goes to the callback.
   */
  List<StoredEntry> readAll(Consumer<Throwable> onUnreadable) throws Exception;

  /** Adds the entry or replaces the one with its key, wholly or not at all. */
  void write(StoredEntry entry) throws Exception;

  /** Removes the entry with this key, if there is one. */
  void delete(String key) throws Exception;

  /** Removes every entry. */
  void clear() throws Exception;
}
