package dev.asyncstate;

import dev.asyncstate.internal.support.Deferred;
import org.jspecify.annotations.Nullable;

/**
 * One change to a {@link Cache}. Immutable.
 *
 * @param <A> the arguments of a run
 * @param <T> the value
 */
public final class CacheEvent<A extends @Nullable Object, T extends @Nullable Object> {
  private final Type type;
  private final @Nullable A args;
  private final @Nullable Object rawValue;

  CacheEvent(Type type, @Nullable A args, @Nullable Object rawValue) {
    this.type = type;
    this.args = args;
    this.rawValue = rawValue;
  }

  /** Returns what happened. */
  public Type getType() {
    return type;
  }

  /**
   * Returns the entry's arguments. It is null for an event of the whole cache, and for a restored
   * entry that nobody has asked for yet, since storage keeps keys and not arguments.
   */
  public @Nullable A getArgs() {
    return args;
  }

  /** Returns the entry's value, or null for an event of the whole cache. */
  public @Nullable T getValue() {
    return Deferred.<T>resolve(rawValue);
  }

  @Override
  public String toString() {
    return type + "(args=" + args + ", value=" + getValue() + ")";
  }

  /** The kinds of change. */
  public enum Type {
    /** An entry was added or replaced. */
    WRITTEN,
    /** An entry was made stale. */
    INVALIDATED,
    /** An entry made room for another, or was found to be past {@code discardAfter}. */
    EVICTED,
    /** The whole cache was emptied. */
    CLEARED,
    /** The storage has been read. */
    RESTORED
  }
}
