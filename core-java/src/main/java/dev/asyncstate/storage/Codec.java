package dev.asyncstate.storage;

import org.jspecify.annotations.Nullable;

/**
 * Turns a cache's values into bytes and back. Called off the caller's thread.
 *
 * @param <T> the value
 */
public interface Codec<T extends @Nullable Object> {
  /** Returns the bytes of the value. */
  byte[] encode(T value) throws Exception;

  /**
   * Returns the value of bytes that {@link #encode} made, perhaps in an older run of the program.
   */
  T decode(byte[] bytes) throws Exception;

  /**
   * Returns a text for a key that has no stable one of its own, such as a record, or null if this
   * codec has none. It is asked about enums too, whose own text leaves out their class. Unequal
   * keys must get different texts, also in later runs of the program. It is called on the caller's
   * thread, and what it throws fails the run.
   */
  default @Nullable String keyText(Object key) throws Exception {
    return null;
  }
}
