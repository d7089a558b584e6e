package dev.asyncstate;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A source's configuration. A builder edits its own draft; sources share a frozen copy. */
final class Options<A extends @Nullable Object, T extends @Nullable Object> implements Cloneable {
  Environment environment = Environment.DEFAULT;
  Attempt.@Nullable Body<A, T> producer;
  @Nullable A defaultArgs;
  @Nullable T initialValue;
  @Nullable Supplier<? extends T> lazyInitialValue;
  Map<String, Object> payload = Collections.emptyMap();
  boolean clearDataOnRun;
  Consumer<Source<A, T>> onBuild = source -> {};

  // A zero duration turns its option off.
  Concurrency concurrency = Concurrency.latest();
  Duration debounce = Duration.ZERO;
  Duration throttle = Duration.ZERO;
  boolean throttleTrailing;
  Duration delay = Duration.ZERO;
  Duration skipPending = Duration.ZERO;
  Duration keepPending = Duration.ZERO;

  @Nullable Duration timeout;
  @Nullable RetryPolicy retry;
  Duration slowAfter = Duration.ZERO;
  @Nullable Consumer<? super Run<A, T>> onSlow;

  boolean runOnSubscribe;
  Duration grace = Duration.ZERO;
  Set<Unobserved> whenUnobserved = Collections.emptySet();
  List<Signal> reloadOn = Collections.emptyList();
  @Nullable Signal online;

  @Nullable CachePolicy<A, T> cache;
  List<Interceptor<A, T>> interceptors = Collections.emptyList();

  /** Makes the extension through which a registry follows each source and lane. */
  @Nullable Function<Machine<A, T>, Extension<A, T>> reporter;

  boolean useStorage = true;
  int maxIdleLanes = 1_000;
  Duration laneIdleFor = Duration.ofMinutes(5);

  private @Nullable Stage<A, T> pipeline;
  private @Nullable Stage<A, T> loadPipeline;

  @SuppressWarnings("unchecked") // A clone has the type of its original.
  Options<A, T> freeze() {
    try {
      Options<A, T> frozen = (Options<A, T>) clone();
      if (producer != null) {
        frozen.pipeline = Assembly.pipeline(frozen, producer, /* cached= */ cache != null);
        frozen.loadPipeline = Assembly.pipeline(frozen, producer, /* cached= */ true);
      }
      return frozen;
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }

  @SuppressWarnings("NullAway") // Null stands for no arguments, whatever A is.
  A defaultArgs() {
    return defaultArgs;
  }

  Stage<A, T> pipeline() {
    return required(pipeline);
  }

  Stage<A, T> loadPipeline() {
    return required(loadPipeline);
  }

  private Stage<A, T> required(@Nullable Stage<A, T> pipeline) {
    if (pipeline == null) {
      throw new IllegalStateException(
          "This source has no producer to run: give its builder sync, async, blocking or stream, or write to it with set");
    }
    return pipeline;
  }

  /** Fails at the caller, before a transaction would. */
  void requireProducer() {
    pipeline();
  }

  @Nullable Object initialData() {
    Supplier<? extends T> supplier = lazyInitialValue;
    return supplier == null
        ? initialValue
        : new Deferred(() -> environment.<@Nullable Object>askSafely(supplier::get, null));
  }
}
