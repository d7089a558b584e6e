package dev.asyncstate.internal.data;

import dev.asyncstate.internal.support.Deferred;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value as a record keeps it: with where it came from, its place among the key's other values,
 * and its lifetime. Its fields are set while it is made, and never once another class has seen it.
 */
public final class Entry<A extends @Nullable Object> extends Value<A> {
  /** How a value came to its key. */
  public enum Origin {
    /** A reply, an emit or a {@code put}. */
    PRODUCED,
    /** {@code set} or {@code update}. One source shows it, and no record keeps it. */
    WRITTEN,
    HYDRATED,
    RESTORED
  }

  public final Origin origin;
  private final @Nullable Function<? super A, ? extends @Nullable Object> keyFunction;

  /** When its call began, by {@link Records#nextOrder}. */
  public long order;

  /** By the {@link AgeClock}. */
  long bornAt;

  public long lifetimeNanos;
  private boolean invalidated;
  private boolean live;

  /** Whether a source of truth gave it with no new reply behind it. No copy has this. */
  public boolean reread;

  /** The id of its record, for a restored entry whose arguments nobody has given yet. */
  public @Nullable Object storedKey;

  public Entry(
      Value<A> value,
      Origin origin,
      @Nullable Function<? super A, ? extends @Nullable Object> keyFunction) {
    super(value.raw, value.args, value.payload, value.producedAtMillis);
    this.origin = origin;
    this.keyFunction = keyFunction;
    this.invalidated = value.isInvalidated();
    this.live = value.isLive();
    this.storedKey = value instanceof Entry<A> entry ? entry.storedKey : null;
  }

  private Entry<A> copyOnto(Value<A> value) {
    Entry<A> copy = new Entry<>(value, origin, keyFunction);
    copy.order = order;
    copy.bornAt = bornAt;
    copy.lifetimeNanos = lifetimeNanos;
    copy.invalidated = invalidated;
    copy.live = live;
    copy.storedKey = storedKey;
    return copy;
  }

  /** Returns how long it stays fresh: zero if it is stale, the maximum if it always will be. */
  public long nanosLeft(long now) {
    if (invalidated) {
      return 0;
    }
    return lifetimeNanos == Long.MAX_VALUE
        ? lifetimeNanos
        : Math.max(0, lifetimeNanos - (now - bornAt));
  }

  /**
   * Returns whether it makes up for a call that failed, though another brought it. What was only
   * read back does not, nor a reply from before an invalidation, whose reload may be what failed.
   * Nor does an open stream's value make up for a stream: the source would look live, and fall
   * behind unnoticed once that stream is gone.
   */
  public boolean endsFailure(boolean hasOwnStream) {
    return origin != Origin.RESTORED && !reread && !invalidated && (hasOwnStream || !live);
  }

  @Override
  public boolean hasSameKeyAs(@Nullable A otherArgs) {
    return super.hasSameKeyAs(otherArgs)
        || (keyFunction != null
            && Objects.equals(
                keyFunction.apply(Deferred.<A>cast(args)),
                keyFunction.apply(Deferred.<A>cast(otherArgs))));
  }

  @Override
  public boolean isInvalidated() {
    return invalidated;
  }

  @Override
  public boolean isLive() {
    return live;
  }

  @Override
  public Entry<A> withData(@Nullable Object otherRaw) {
    return copyOnto(super.withData(otherRaw));
  }

  @Override
  public Entry<A> under(@Nullable A otherArgs, @Nullable Map<String, Object> otherPayload) {
    return copyOnto(super.under(otherArgs, otherPayload));
  }

  @Override
  public Entry<A> invalidated() {
    Entry<A> copy = copyOnto(this);
    copy.invalidated = true;
    return copy;
  }

  public Entry<A> asLive(boolean fromOpenStream) {
    if (live == fromOpenStream) {
      return this;
    }
    Entry<A> copy = copyOnto(this);
    copy.live = fromOpenStream;
    return copy;
  }
}
