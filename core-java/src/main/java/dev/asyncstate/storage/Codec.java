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
}
