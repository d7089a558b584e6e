package dev.asyncstate;

import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The runs of one source, grouped by the call that they wait for. Guarded by the source's lock. */
final class SharedCalls<A extends @Nullable Object, T extends @Nullable Object> {
  private final IdentityHashMap<Object, Roster<RunState<A, T>>> byCall = new IdentityHashMap<>(2);

  void join(RunState<A, T> run, Object call) {
    leave(run);
    run.sharedCall = call;
    run.inSharedCall = byCall.computeIfAbsent(call, unused -> new Roster<>()).add(run);
  }

  void leave(RunState<A, T> run) {
    if (Roster.Seat.leave(run.inSharedCall) && groupOf(run).size() == 0) {
      byCall.remove(run.sharedCall);
    }
    run.inSharedCall = null;
    run.sharedCall = null;
  }

  /** Returns the oldest other run that waits for the same call and passes the test. */
  @Nullable RunState<A, T> companion(RunState<A, T> run, Predicate<RunState<A, T>> test) {
    return run.sharedCall == null
        ? null
        : groupOf(run).find(other -> other != run && test.test(other));
  }

  boolean isEmpty() {
    return byCall.isEmpty();
  }

  private Roster<RunState<A, T>> groupOf(RunState<A, T> run) {
    return Objects.requireNonNull(byCall.get(run.sharedCall));
  }
}
