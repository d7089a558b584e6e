package dev.asyncstate.storage;

import org.jspecify.annotations.Nullable;

/**
 * Reads a value that was stored under another {@code storageVersion}. Called off the caller's
 * thread.
 *
 * @param <T> the value
 */
@FunctionalInterface
public interface Migration<T extends @Nullable Object> {
  /**
   * Returns the value in today's shape, or null to discard the entry. What it throws is reported,
   * and the entry is left as it is.
   *
   * @param version the one that it was stored under, which is 0 if none was set
   * @param bytes what that version's codec wrote
   */
  @Nullable T migrate(int version, byte[] bytes) throws Exception;
}
