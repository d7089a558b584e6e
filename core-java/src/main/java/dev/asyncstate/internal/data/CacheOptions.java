package dev.asyncstate.internal.data;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.delivery.SystemScheduler;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Durations;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a {@link CachePolicy} says. Its builder edits a draft; policies hold a frozen copy. */
public final class CacheOptions<A extends @Nullable Object, T extends @Nullable Object>
    implements Cloneable {
  public long lifetimeNanos = TimeUnit.MINUTES.toNanos(1);

  /** If not null, it takes the place of the fixed lifetime. */
  public @Nullable Function<? super T, Duration> lifetimeOfValue;

  public long maximumSize = 1_000;
  public @Nullable Function<? super A, ? extends @Nullable Object> key;
  public boolean staleWhileRevalidate;
  public boolean reloadOnExpiry;
  public @Nullable Storage storage;
  public @Nullable Codec<T> codec;
  public Executor storageExecutor = SystemScheduler.WORKERS;
  public @Nullable Supplier<A> initialArgs;

  /** Returns the options of a source with no cache, whose records hold calls and writes alone. */
  public static <A extends @Nullable Object, T extends @Nullable Object>
      CacheOptions<A, T> keepNothing() {
    CacheOptions<A, T> options = new CacheOptions<>();
    options.maximumSize = 0;
    options.lifetimeNanos = 0;
    return options;
  }

  public boolean keepsValues() {
    return maximumSize > 0;
  }

  /** Runs user code if there is a function, and never throws. */
  public long lifetimeOf(Value<A> value, Environment environment) {
    Function<? super T, Duration> function = lifetimeOfValue;
    return function == null
        ? lifetimeNanos
        : Durations.nanos(
            environment.askSafely(
                () -> Check.notNegative(function.apply(value.<T>get()), "freshFor"),
                Duration.ZERO));
  }

  @SuppressWarnings("unchecked") // A clone has the type of its original.
  public CacheOptions<A, T> freeze() {
    try {
      return (CacheOptions<A, T>) clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
