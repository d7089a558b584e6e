package dev.asyncstate.internal.writes;

import dev.asyncstate.Mutation;
import dev.asyncstate.storage.Codec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a mutation's writes go through an outbox. */
public final class Route<A extends @Nullable Object, R extends @Nullable Object> {
  public final OutboxQueue outbox;
  public final String name;
  public final Codec<A> codec;
  public final List<Rewrite<A, R, ?>> rewrites;

  public Route(OutboxQueue outbox, String name, Codec<A> codec, List<Rewrite<A, R, ?>> rewrites) {
    this.outbox = outbox;
    this.name = name;
    this.codec = codec;
    this.rewrites = rewrites;
  }

  /** What a reply does to the waiting writes of one mutation. */
  public static final class Rewrite<
      A extends @Nullable Object, R extends @Nullable Object, B extends @Nullable Object> {
    /** Null for the mutation's own writes. */
    public final @Nullable Route<B, ?> of;

    final Mutation.OnReply<? super A, ? super R, B> function;

    public Rewrite(@Nullable Route<B, ?> of, Mutation.OnReply<? super A, ? super R, B> function) {
      this.of = of;
      this.function = function;
    }
  }
}
