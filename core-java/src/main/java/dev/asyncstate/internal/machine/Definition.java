package dev.asyncstate.internal.machine;

import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.support.Deferred;
import java.util.Collections;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The part of a source's options that its machine reads. Frozen once a source has it. */
public class Definition<A extends @Nullable Object, T extends @Nullable Object> {
  public Environment environment = Environment.DEFAULT;

  /** A bound source has options of its own, and changes this as it leaves a temporary key. */
  public volatile @Nullable A defaultArgs;

  /** Whether each run that the library starts has the default arguments, even before any other. */
  public boolean bound;

  public boolean runOnSubscribe;
  public Value<A> initialValue = Value.none();
  public @Nullable Supplier<? extends T> lazyInitialValue;
  public Map<String, Object> payload = Collections.emptyMap();

  /** Null outside a registry. */
  public @Nullable RegistryUser registryUser;

  /** Null if there is no producer. */
  public @Nullable Stage<A, T> pipeline;

  /** The same for a load, which shares its call even where there is no cache. */
  public @Nullable Stage<A, T> loadPipeline;

  /** Gives decoded data what no codec can carry. Null if there is no such thing. */
  public @Nullable Function<Object, T> reviver;

  /** Returns the raw data of a value from storage or a snapshot, as this source needs it. */
  public final @Nullable Object revive(@Nullable Object raw) {
    Function<Object, T> complete = reviver;
    if (complete == null || raw == null) {
      return raw;
    }
    return new Deferred(
        () -> {
          Object data = Deferred.<@Nullable Object>resolve(raw);
          return data == null
              ? null
              : environment.<@Nullable Object>askSafely(() -> complete.apply(data), data);
        });
  }

  public final A defaultArgs() {
    return Deferred.<A>cast(defaultArgs);
  }

  public final Stage<A, T> pipeline() {
    return required(pipeline);
  }

  public final Stage<A, T> loadPipeline() {
    return required(loadPipeline);
  }

  private Stage<A, T> required(@Nullable Stage<A, T> stages) {
    if (stages == null) {
      throw new IllegalStateException(
          "This source has no producer to run: give its builder sync, async, blocking or stream, or write to it with set");
    }
    return stages;
  }

  /** Fails at the caller, before a transaction would. */
  public final void requireProducer() {
    pipeline();
  }

  public final Value<A> initialData() {
    Supplier<? extends T> supplier = lazyInitialValue;
    return supplier == null
        ? initialValue
        : Value.<A>initial(
            revive(
                new Deferred(() -> environment.<@Nullable Object>askSafely(supplier::get, null))));
  }
}
