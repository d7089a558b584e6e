package dev.asyncstate.internal.assembly;

import dev.asyncstate.ForkOption;
import dev.asyncstate.Source;
import dev.asyncstate.Unobserved;
import dev.asyncstate.internal.attempts.Attempt;
import dev.asyncstate.internal.attempts.Interception;
import dev.asyncstate.internal.data.CacheOptions;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.keyed.Children;
import dev.asyncstate.internal.keyed.ExpiryReload;
import dev.asyncstate.internal.keyed.Family;
import dev.asyncstate.internal.keyed.InitialValue;
import dev.asyncstate.internal.keyed.Loads;
import dev.asyncstate.internal.keyed.Settled;
import dev.asyncstate.internal.keyed.Viewer;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Gate;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.paging.Paging;
import dev.asyncstate.internal.storage.StorageBacking;
import dev.asyncstate.internal.timing.Deadline;
import dev.asyncstate.internal.timing.DebounceGate;
import dev.asyncstate.internal.timing.DelayGate;
import dev.asyncstate.internal.timing.Lifetime;
import dev.asyncstate.internal.timing.PendingDisplay;
import dev.asyncstate.internal.timing.Retry;
import dev.asyncstate.internal.timing.SignalReload;
import dev.asyncstate.internal.timing.SignalWait;
import dev.asyncstate.internal.timing.ThrottleGate;
import dev.asyncstate.internal.truth.Truth;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one place that turns options into units, and so fixes their order:
 *
 * <pre>
 * gates:  debounce, throttle, delay, concurrency
 * stages: pending display, slow callback, cache, source of truth, paging, retry, offline wait,
 *         timeout, interceptors, producer
 * </pre>
 *
 * An option that is off adds nothing. Both chains are built from the inside out.
 */
public final class Assembly {
  private Assembly() {}

  /** Stages keep no state between runs, so sources with the same options share them. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> pipeline(
      Options<A, T> options, Attempt.Body<A, T> producer, boolean keyed) {
    Stage<A, T> stage = attempts(options, producer);
    if (options.paging != null) {
      stage = options.paging.reloading(stage);
    }
    if (options.truth != null) {
      stage = Truth.stage(stage, /* queues= */ !options.latestWins);
    }
    if (keyed) {
      stage = Loads.stage(stage);
    }
    return watched(options, stage);
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> extendPipeline(
      Options<A, T> options, Attempt.Body<A, T> producer, Paging<T, ?> paging) {
    return watched(options, paging.extending(attempts(options, producer)));
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> attempts(
      Options<A, T> options, Attempt.Body<A, T> producer) {
    Stage<A, T> stage = Attempt.stage(producer);
    for (int i = options.interceptors.size() - 1; i >= 0; i--) {
      stage = Interception.stage(options.interceptors.get(i), stage);
    }
    if (options.timeout != null) {
      stage = Deadline.timeout(options.timeout, stage);
    }
    if (options.online != null) {
      stage = SignalWait.stage(options.online, stage);
    }
    if (options.retry != null || options.reconnect != null) {
      stage = Retry.stage(options.retry, options.reconnect, stage);
    }
    return stage;
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> watched(
      Options<A, T> options, Stage<A, T> stage) {
    return options.onSlow == null ? stage : Deadline.slow(options.slowAfter, options.onSlow, stage);
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> Source<A, T> source(
      Options<A, T> options) {
    Machine<A, T> machine = new Machine<>(options, new Monitor(options.environment), null);
    CacheOptions<A, T> cache = options.cache;
    if (cache == null || !options.useStorage || cache.storage == null || cache.codec == null) {
      machine.monitor.transact(() -> equip(machine, newFamily(machine, /* stored= */ false)));
    } else {
      equipWithStorage(machine, cache.storage, cache.codec);
    }
    Source<A, T> source = Bridge.get().source(machine);
    options.onBuild.accept(source);
    return source;
  }

  /** Returns a source that does nothing but close, and so holds close hooks for something else. */
  public static Source<?, ?> bare(Environment environment) {
    Options<Object, Object> options = new Options<>();
    options.environment = environment;
    return source(options.freeze());
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> void equipWithStorage(
      Machine<A, T> machine, Storage storage, Codec<T> codec) {
    Family<A, T> family =
        Objects.requireNonNull(
            machine.monitor.<@Nullable Family<A, T>>compute(
                () -> newFamily(machine, /* stored= */ true)));
    StorageBacking<A, T> backing = new StorageBacking<>(family.records, storage, codec);
    backing.claimStorage();
    machine.monitor.transact(
        () -> {
          family.records.backing = backing;
          family.records.revive = machine.options::revive;
          equip(machine, family);
        });
    Viewer<A, T> viewer = Objects.requireNonNull(Viewer.find(machine));
    Supplier<A> initialArgs = viewer.records.options.initialArgs;
    if (initialArgs != null) {
      machine.options.environment.runSafely(() -> InitialValue.follow(viewer, initialArgs.get()));
    }
    backing.start();
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> Source<A, T> fork(
      Machine<A, T> original, List<ForkOption> taken) {
    Options<A, T> options = Options.of(original).copy();
    options.bound = false;
    if (options.truth != null && !taken.contains(ForkOption.SHARE_CACHE)) {
      throw new IllegalArgumentException(
          "A fork over a source of truth needs SHARE_CACHE: without it, a write of one could overwrite the other's");
    }
    boolean shares =
        taken.contains(ForkOption.SHARE_CACHE) && (options.hasCache() || options.truth != null);
    Machine<A, T> machine =
        new Machine<>(options, shares ? original.monitor : new Monitor(options.environment), null);
    machine.payload = original.payload();
    machine.monitor.transact(
        () ->
            equip(
                machine,
                shares ? Viewer.of(original).family : newFamily(machine, /* stored= */ false)));
    if (taken.contains(ForkOption.KEEP_STATE)) {
      Settled.copy(original, machine);
    }
    if (options.registryUser != null) {
      options.registryUser.addFork(machine);
    }
    Source<A, T> fork = Bridge.get().source(machine);
    options.onBuild.accept(fork);
    return fork;
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> Children<A, T> children(
      Machine<A, T> root) {
    Options<A, T> options = Options.of(root);
    return new Children<>() {
      @Override
      public Machine<A, T> lane(Function<Machine<A, T>, Extension<A, T>> first) {
        return child(root, options, first);
      }

      @Override
      public Machine<A, T> boundTo(A args, Function<Machine<A, T>, Extension<A, T>> first) {
        Options<A, T> bound = options.copy();
        bound.defaultArgs = args;
        bound.bound = true;
        bound.runOnSubscribe = true;
        return child(root, bound, first);
      }

      @Override
      public int maxIdleLanes() {
        return options.maxIdleLanes;
      }

      @Override
      public Duration laneIdleFor() {
        return options.laneIdleFor;
      }

      @Override
      public boolean stopsWhenUnobserved() {
        return options.whenUnobserved.contains(Unobserved.ABORT)
            || options.whenUnobserved.contains(Unobserved.RESET);
      }
    };
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> Machine<A, T> child(
      Machine<A, T> root, Options<A, T> options, Function<Machine<A, T>, Extension<A, T>> first) {
    Machine<A, T> machine = new Machine<>(options, root.monitor, root);
    root.monitor.transact(
        () -> {
          machine.attachForGood(first.apply(machine));
          equip(machine, Viewer.of(root).family);
        });
    return machine;
  }

  /** Returns null for a source that has no use for records yet. */
  private static <A extends @Nullable Object, T extends @Nullable Object>
      @Nullable Family<A, T> newFamily(Machine<A, T> machine, boolean stored) {
    Options<A, T> options = Options.of(machine);
    if (options.cache == null && options.truth == null && !options.clearDataOnRun) {
      return null;
    }
    Family<A, T> family =
        options.cache == null
            ? Family.<A, T>uncached(machine.monitor)
            : new Family<>(new Records<>(machine.monitor, options.cache, stored));
    if (options.truth != null) {
      family.records.truth = new Truth<>(options.truth, family.records, machine);
    }
    return family;
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> void equip(
      Machine<A, T> machine, @Nullable Family<A, T> family) {
    Options<A, T> options = Options.of(machine);
    if (family != null) {
      Viewer<A, T> viewer = Viewer.attach(machine, family, options.clearDataOnRun);
      if (family.records.options.reloadOnExpiry) {
        machine.attachForGood(new ExpiryReload<>(viewer));
      }
    }
    if (options.reporter != null) {
      machine.attachForGood(options.reporter.apply(machine));
    }
    machine.gate = gates(machine, options);
    if (!options.skipPending.isZero() || !options.keepPending.isZero()) {
      machine.display = new PendingDisplay<>(machine, options.skipPending, options.keepPending);
    }
    if (options.runOnSubscribe || !options.whenUnobserved.isEmpty()) {
      machine.attachForGood(new Lifetime<>(machine, options.grace, options.whenUnobserved));
    }
    for (SignalReload.Trigger trigger : options.reloadOn) {
      machine.attachForGood(new SignalReload<>(machine, trigger));
    }
  }

  private static <A extends @Nullable Object, T extends @Nullable Object>
      @Nullable Gate<A, T> gates(Machine<A, T> machine, Options<A, T> options) {
    Gate<A, T> policy = options.concurrency.apply(machine);
    Gate<A, T> last = policy != null ? policy : machine::takeOver;
    Gate<A, T> gate = last;
    if (!options.delay.isZero()) {
      gate = new DelayGate<>(machine.monitor, options.delay, gate);
    }
    if (!options.throttle.isZero()) {
      gate = new ThrottleGate<>(machine, options.throttle, options.throttleTrailing, gate);
    }
    if (!options.debounce.isZero()) {
      gate = new DebounceGate<>(machine, options.debounce, gate);
    }
    return gate == last ? policy : gate;
  }
}
