package dev.asyncstate;

import org.jspecify.annotations.Nullable;

/** Gives one source a state from a snapshot, unless it has a newer one. */
final class Hydration<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  /** The snapshot's state that shows now, if one does. Guarded by the machine's lock. */
  private @Nullable AsyncState<?, ?> showing;

  private boolean resetting;
  private long resetAtMillis = Long.MIN_VALUE;

  /** Call as the source is registered, so that no reset goes unseen. */
  static <A extends @Nullable Object, T extends @Nullable Object> void prepare(
      Machine<A, T> machine) {
    machine.monitor.transact(() -> of(machine));
  }

  /** Compares two states of the same origin, whose versions order them within a millisecond. */
  static boolean isNewer(AsyncState<?, ?> state, AsyncState<?, ?> than) {
    return state.epochMillis != than.epochMillis
        ? state.epochMillis > than.epochMillis
        : state.version > than.version;
  }

  @SuppressWarnings("unchecked") // A snapshot pairs each key with a state of that key's types.
  static <A extends @Nullable Object, T extends @Nullable Object> void apply(
      Machine<A, T> machine, AsyncState<?, ?> untyped) {
    AsyncState<A, T> state = (AsyncState<A, T>) untyped;
    A args = state.args == null ? machine.options.defaultArgs() : state.args;
    if (!machine.monitor.compute(() -> Hydration.<A, T>of(machine).accepts(machine, state))) {
      return;
    }
    CacheLink<A, T> link = machine.options.cache == null ? null : machine.cacheLink;
    CacheEntry entry =
        link != null && state instanceof AsyncState.Success<A, T> success
            ? link.adopt(args, success.getData(), state.epochMillis)
            : null;
    machine.monitor.transact(
        () -> {
          Hydration<A, T> hydration = of(machine);
          if (!hydration.accepts(machine, state)) {
            return;
          }
          if (machine.isBusy()) {
            // A Failure without data must not wipe the initial value.
            if (state.isSuccess() || state.rawData != null) {
              machine.seed(state.rawData);
            }
          } else {
            machine.adopt(state, /* hadRun= */ machine.options.producer != null, entry);
            hydration.showing = state;
          }
        });
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> Hydration<A, T> of(
      Machine<A, T> machine) {
    return machine.<Hydration<A, T>>unit(Hydration.class, Hydration::new);
  }

  private boolean accepts(Machine<A, T> machine, AsyncState<A, T> state) {
    if (showing != null) {
      return isNewer(state, showing);
    }
    AsyncState<A, T> own = machine.settledState();
    return own != null ? state.epochMillis > own.epochMillis : state.epochMillis > resetAtMillis;
  }

  @Override
  public void onReset() {
    resetting = true;
  }

  @Override
  public void onPublished(AsyncState<A, T> state) {
    showing = null;
    if (resetting) {
      resetting = false;
      resetAtMillis = state.epochMillis;
    }
  }
}
