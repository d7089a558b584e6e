package dev.asyncstate.internal.assembly;

import dev.asyncstate.Interceptor;
import dev.asyncstate.Run;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.SourceOfTruth;
import dev.asyncstate.Unobserved;
import dev.asyncstate.internal.attempts.Attempt;
import dev.asyncstate.internal.data.CacheOptions;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.machine.Definition;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Gate;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.paging.Paging;
import dev.asyncstate.internal.timing.Backoff;
import dev.asyncstate.internal.timing.SignalReload;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A source's configuration. A builder edits its own draft; sources share a frozen copy. */
public final class Options<A extends @Nullable Object, T extends @Nullable Object>
    extends Definition<A, T> implements Cloneable {
  public Attempt.@Nullable Body<A, T> producer;

  /** If set, the producer loads one page. */
  public @Nullable Paging<T, ?> paging;

  /** The stages of a run that adds a page. Null unless the source is paged. */
  public @Nullable Stage<A, T> extendPipeline;

  public boolean clearDataOnRun;
  public Consumer<Source<A, T>> onBuild = source -> {};

  /** Makes the gate of the concurrency policy, which is null if the latest run wins. */
  public Function<Machine<A, T>, @Nullable Gate<A, T>> concurrency = machine -> null;

  public boolean latestWins = true;

  // A zero duration turns its option off.
  public Duration debounce = Duration.ZERO;
  public Duration throttle = Duration.ZERO;
  public boolean throttleTrailing;
  public Duration delay = Duration.ZERO;
  public Duration skipPending = Duration.ZERO;
  public Duration keepPending = Duration.ZERO;
  public @Nullable Duration timeout;
  public @Nullable Backoff retry;
  public @Nullable Backoff reconnect;
  public Duration slowAfter = Duration.ZERO;
  public @Nullable Consumer<? super Run<A, T>> onSlow;

  public Duration grace = Duration.ZERO;
  public Set<Unobserved> whenUnobserved = Collections.emptySet();
  public List<SignalReload.Trigger> reloadOn = Collections.emptyList();
  public @Nullable Signal online;

  public @Nullable CacheOptions<A, T> cache;
  public @Nullable SourceOfTruth<A, T> truth;
  public List<Interceptor<A, T>> interceptors = Collections.emptyList();

  /** Makes the extension through which a registry follows each source and lane. */
  public @Nullable Function<Machine<A, T>, Extension<A, T>> reporter;

  public boolean useStorage = true;
  public int maxIdleLanes = 1_000;
  public Duration laneIdleFor = Duration.ofMinutes(5);

  /** Every machine is assembled from options. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Options<A, T> of(
      Machine<A, T> machine) {
    return (Options<A, T>) machine.options;
  }

  /**
   * Returns the name of an option that is set and that suits no write, or null if there is none.
   */
  public @Nullable String nameAnOptionForReading() {
    Map<String, Boolean> set = new LinkedHashMap<>();
    set.put("cache", cache != null);
    set.put("sourceOfTruth", truth != null);
    set.put("concurrency", !latestWins);
    set.put("debounce", !debounce.isZero());
    set.put("throttle", !throttle.isZero());
    set.put("delay", !delay.isZero());
    set.put("reconnect", reconnect != null);
    set.put("clearDataOnRun", clearDataOnRun);
    set.put("runOnSubscribe", runOnSubscribe);
    set.put("whenUnobserved", !whenUnobserved.isEmpty());
    set.put("reloadOn", !reloadOn.isEmpty());
    set.values().removeIf(isSet -> !isSet);
    return set.isEmpty() ? null : set.keySet().iterator().next();
  }

  public boolean hasCache() {
    return cache != null && cache.keepsValues();
  }

  public Options<A, T> freeze() {
    Options<A, T> frozen = copy();
    if (producer != null) {
      frozen.pipeline =
          Assembly.pipeline(frozen, producer, /* keyed= */ hasCache() || truth != null);
      frozen.loadPipeline = Assembly.pipeline(frozen, producer, /* keyed= */ true);
      if (paging != null) {
        frozen.extendPipeline = Assembly.extendPipeline(frozen, producer, paging);
        frozen.reviver = paging::revive;
        if (initialValue.raw != null) {
          frozen.initialValue = Value.<A>initial(frozen.revive(initialValue.raw));
        }
      }
    }
    return frozen;
  }

  @SuppressWarnings("unchecked") // A clone has the type of its original.
  public Options<A, T> copy() {
    try {
      return (Options<A, T>) clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
