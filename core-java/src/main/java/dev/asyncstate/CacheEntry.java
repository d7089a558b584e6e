package dev.asyncstate;

import dev.asyncstate.internal.data.Value;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a {@link Cache}, as {@link Cache#entries()} lists it. Safe from any thread.
 *
 * @param <A> the arguments of a run
 * @param <T> the value
 */
public final class CacheEntry<A extends @Nullable Object, T extends @Nullable Object> {
  private final Value<A> value;
  private final BooleanSupplier fresh;

  CacheEntry(Value<A> value, BooleanSupplier fresh) {
    this.value = value;
    this.fresh = fresh;
  }

  /**
   * Returns the arguments. They are null for a restored entry that nobody has asked for yet, since
   * storage keeps keys and not arguments.
   */
  public @Nullable A getArgs() {
    return value.args;
  }

  /** Returns the confirmed value. */
  public T getValue() {
    return value.<T>get();
  }

  /** Returns when the value was produced, by the wall clock. */
  public Instant getTimestamp() {
    return Instant.ofEpochMilli(value.producedAtMillis);
  }

  /** Returns whether the value was fresh when it was listed, and has not expired since. */
  public boolean isFresh() {
    return fresh.getAsBoolean();
  }

  @Override
  public String toString() {
    return "CacheEntry(args=" + getArgs() + ", value=" + getValue() + ")";
  }
}
