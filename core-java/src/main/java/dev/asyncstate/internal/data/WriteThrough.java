package dev.asyncstate.internal.data;

import org.jspecify.annotations.Nullable;

/** A source of truth, as the records see it. Call inside a transaction. */
public interface WriteThrough<A extends @Nullable Object> {
  void put(KeyRecord<A> record, Value<A> value);

  /** A confirmed write has become part of the key's value. */
  void amend(KeyRecord<A> record, Layer<A> layer);

  /** Forgets what has yet to be written. */
  void clear(KeyRecord<A> record);
}
