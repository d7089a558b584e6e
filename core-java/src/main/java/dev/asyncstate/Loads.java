package dev.asyncstate;

import org.jspecify.annotations.Nullable;

/**
 * Runs that share their call. A load goes past the gates and is never superseded: a newer run takes
 * the state from it, but it still gets its value.
 */
final class Loads {
  private Loads() {}

  static <A extends @Nullable Object, T extends @Nullable Object> Run<A, T> load(
      Machine<A, T> machine, A args) {
    Stage<A, T> pipeline = machine.options.loadPipeline();
    RunState<A, T> run = new RunState<>(machine, RunKind.LOAD, args);
    if (QuickHit.answer(run)) {
      return run;
    }
    run.lasting = true;
    machine.monitor.transact(
        () ->
            machine.admit(
                run,
                admitted -> {
                  if (machine.options.concurrency == Concurrency.latest()) {
                    run.rival = machine.owner();
                  }
                  machine.start(run, call -> watchingRival(call, pipeline));
                }));
    return run;
  }

  /** A load that is answered or aborted before it has a call must settle with its rival too. */
  private static <A extends @Nullable Object, T extends @Nullable Object> Work watchingRival(
      Call<A, T> call, Stage<A, T> pipeline) {
    Relay<A, T> relay =
        new Relay<>(call) {
          @Override
          void onAnswered() {
            settleRival(origin());
          }
        };
    relay.inner = pipeline.start(relay);
    return relay;
  }

  /**
   * Decides about the run that a load took the state from, once the load's call is known: if they
   * share it both get the value, and otherwise the latest wins. Call under the machine's lock.
   */
  static <A extends @Nullable Object, T extends @Nullable Object> void settleRival(
      RunState<A, T> load) {
    RunState<A, T> rival = load.rival;
    load.rival = null;
    if (rival == null || rival.lasting) {
      return;
    }
    if (load.sharedCall != null && load.sharedCall == rival.sharedCall) {
      rival.lasting = true;
    } else {
      load.machine.abort(rival, AbortReason.SUPERSEDED, null);
    }
  }

  /** Returns the machine that nobody watches, on which a source prefetches. */
  static <A extends @Nullable Object, T extends @Nullable Object> Machine<A, T> background(
      Machine<A, T> root) {
    return root.monitor.compute(
        () -> root.unit(Background.class, () -> new Background<>(root)).machine);
  }

  private static final class Background<A extends @Nullable Object, T extends @Nullable Object>
      implements Extension<A, T> {
    final Machine<A, T> machine;
    private final Monitor rootMonitor;

    Background(Machine<A, T> root) {
      this.rootMonitor = root.monitor;
      this.machine = new Machine<>(root.options, root);
      CacheStore<A, T> store = CacheLink.of(root).store;
      // Nobody else can hold this new machine's lock, so taking it here cannot deadlock.
      machine.monitor.transact(() -> CacheLink.attach(machine, store));
    }

    @Override
    public void onCleared() {
      rootMonitor.later(() -> machine.monitor.transact(machine::reset));
    }

    @Override
    public void onClosed() {
      rootMonitor.later(() -> machine.monitor.transact(machine::close));
    }
  }
}
