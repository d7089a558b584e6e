package dev.asyncstate.internal.registry;

import dev.asyncstate.Registry;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.SourceKey;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One registered source, and the definition from which a scope makes another. */
public final class Registered<A extends @Nullable Object, T extends @Nullable Object> {
  public final SourceKey<A, T> key;
  public final BiConsumer<SourceBuilder<A, T>, Registry> definition;
  public final Source<A, T> source;

  public Registered(
      SourceKey<A, T> key,
      BiConsumer<SourceBuilder<A, T>, Registry> definition,
      Source<A, T> source) {
    this.key = key;
    this.definition = definition;
    this.source = source;
  }

  @SuppressWarnings("unchecked") // The same key has the same types.
  <B extends @Nullable Object, U extends @Nullable Object> Registered<B, U> as(
      SourceKey<B, U> asked) {
    if (!key.equals(asked)) {
      throw new IllegalStateException(
          "Another key is already registered under the name '"
              + key
              + "': make each SourceKey once, as a constant");
    }
    return (Registered<B, U>) this;
  }
}
