package dev.asyncstate;

import org.jspecify.annotations.Nullable;

/**
 * The one place that turns options into units, and so fixes their order:
 *
 * <pre>
 * gates:  debounce, throttle, delay, concurrency
 * stages: pending display, slow callback, retry, offline wait, timeout, producer
 * </pre>
 *
 * An option that is off adds nothing. Both chains are built from the inside out.
 */
final class Assembly {
  private Assembly() {}

  /** Stages keep no state between runs, so sources with the same options share them. */
  static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> pipeline(
      Options<A, T> options, StreamProducer<A, T> producer) {
    Stage<A, T> stage = Attempt.stage(producer);
    if (options.timeout != null) {
      stage = Deadline.timeout(options.timeout, stage);
    }
    if (options.online != null) {
      stage = SignalWait.stage(options.online, stage);
    }
    if (options.retry != null) {
      stage = Retry.stage(options.retry, stage);
    }
    if (options.onSlow != null) {
      stage = Deadline.slow(options.slowAfter, options.onSlow, stage);
    }
    return stage;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> Source<A, T> source(
      Options<A, T> options) {
    Machine<A, T> machine = new Machine<>(options);
    machine.monitor.transact(() -> equip(machine, options));
    Source<A, T> source = new Source<>(machine);
    options.onBuild.accept(source);
    return source;
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> void equip(
      Machine<A, T> machine, Options<A, T> options) {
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
