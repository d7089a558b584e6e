package dev.asyncstate.internal.data;

import dev.asyncstate.CacheEvent;
import org.jspecify.annotations.Nullable;

/** One change to a cache, before it is given its public form. */
public final class Change<A extends @Nullable Object> {
  public final CacheEvent.Type type;
  public final Value<A> value;

  Change(CacheEvent.Type type, Value<A> value) {
    this.type = type;
    this.value = value;
  }
}
