package dev.asyncstate;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one place that turns options into units, and so fixes their order:
 *
 * <pre>
 * gates:  debounce, throttle, delay, concurrency
 * stages: pending display, slow callback, cache, retry, offline wait, timeout, interceptors, producer
 * </pre>
 *
 * An option that is off adds nothing. Both chains are built from the inside out.
 */
final class Assembly {
  private Assembly() {}

  /** Stages keep no state between runs, so sources with the same options share them. */
  static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> pipeline(
      Options<A, T> options, Attempt.Body<A, T> producer, boolean cached) {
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
    if (options.retry != null) {
      stage = Retry.stage(options.retry, stage);
    }
    if (cached) {
      stage = CacheClient.stage(stage);
    }
    if (options.onSlow != null) {
      stage = Deadline.slow(options.slowAfter, options.onSlow, stage);
    }
    return stage;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> Source<A, T> source(
      Options<A, T> options) {
    CacheStore<A, T> store = newStore(options, options.useStorage);
    Source<A, T> source = equipped(new Machine<>(options, null), store);
    if (store != null) {
      store.startRestore(source.machine);
    }
    options.onBuild.accept(source);
    return source;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> Source<A, T> lane(
      Machine<A, T> parent, CacheStore<A, T> store) {
    return equipped(new Machine<>(parent.options, parent), store);
  }

  static <A extends @Nullable Object, T extends @Nullable Object> Source<A, T> fork(
      Machine<A, T> original, List<ForkOption> taken) {
    Options<A, T> options = original.options;
    CacheStore<A, T> store =
        taken.contains(ForkOption.SHARE_CACHE) && options.cache != null
            ? original.monitor.compute(() -> CacheLink.of(original).store)
            : newStore(options, /* useStorage= */ false);
    Machine<A, T> machine = new Machine<>(options, null);
    machine.payload = original.payload();
    Source<A, T> fork = equipped(machine, store);
    AsyncState<A, T> settled =
        original.monitor.<@Nullable AsyncState<A, T>>compute(original::settledState);
    if (settled != null && taken.contains(ForkOption.KEEP_STATE)) {
      RunState<A, T> latest = original.monitor.<@Nullable RunState<A, T>>compute(original::latest);
      // Null is either the arguments of a source that takes none, or a value set before any run.
      boolean hadRun = settled.args != null || (latest != null && latest.getArgs() == null);
      machine.monitor.transact(() -> machine.adopt(settled, hadRun, null));
    }
    options.onBuild.accept(fork);
    return fork;
  }

  private static <A extends @Nullable Object, T extends @Nullable Object>
      @Nullable CacheStore<A, T> newStore(Options<A, T> options, boolean useStorage) {
    return options.cache == null
        ? null
        : new CacheStore<>(options.cache, options.environment, useStorage);
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> Source<A, T> equipped(
      Machine<A, T> machine, @Nullable CacheStore<A, T> store) {
    machine.monitor.transact(() -> equip(machine, machine.options, store));
    return new Source<>(machine);
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> void equip(
      Machine<A, T> machine, Options<A, T> options, @Nullable CacheStore<A, T> store) {
    if (store != null) {
      CacheLink.attach(machine, store);
      if (store.policy.reloadOnExpiry) {
        machine.attach(new ExpiryReload<>(machine, store.clock));
      }
    }
    if (options.reporter != null) {
      machine.attach(options.reporter.apply(machine));
    }
    machine.gate = gates(machine, options);
    if (!options.skipPending.isZero() || !options.keepPending.isZero()) {
      machine.display = new PendingDisplay<>(machine, options.skipPending, options.keepPending);
    }
    if (options.runOnSubscribe || !options.whenUnobserved.isEmpty()) {
      machine.attach(new Lifetime<>(machine));
    }
    for (Signal signal : options.reloadOn) {
      machine.attach(new SignalReload<>(machine, signal));
    }
  }

  private static <A extends @Nullable Object, T extends @Nullable Object>
      @Nullable Gate<A, T> gates(Machine<A, T> machine, Options<A, T> options) {
    Gate<A, T> last = options.concurrency.<A, T>gate(machine);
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
    return gate == last && options.concurrency == Concurrency.latest() ? null : gate;
  }
}
