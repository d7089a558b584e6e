package dev.asyncstate;

import java.util.Collections;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One run: the caller's handle on one side, and the outermost {@link Call} on the other. It only
 * keeps the facts; the {@link Machine} decides what they mean.
 */
final class RunState<A extends @Nullable Object, T extends @Nullable Object>
    implements Run<A, T>, Call<A, T> {
  /** As {@link #rawData}: the run shows whatever data the source has. */
  static final Object SOURCE_DATA = new Object();

  final Machine<A, T> machine;
  final RunKind kind;
  private final A args;

  // Fixed as the run starts, before its producer can read them.
  Map<String, Object> payload = Collections.emptyMap();
  AsyncState.@Nullable Success<A, T> lastSuccess;

  // Guarded by the machine's lock.
  Roster.@Nullable Seat<RunState<A, T>> seat;
  @Nullable Work work;
  @Nullable Object rawData = SOURCE_DATA;
  @Nullable Double progress;
  int shownAttempt = 1;

  /** Whether it went past a waiting call, which starts after it and so stays the latest. */
  boolean overtook;

  /** A newer run takes the state from this one, but does not abort it. */
  boolean lasting;

  /** A registry's failure handler does not hear of this run. */
  boolean quiet;

  /** Runs with the same non-null object here wait for the same call. */
  @Nullable Object sharedCall;

  Roster.@Nullable Seat<RunState<A, T>> inSharedCall;

  /** The cache's era when the run was asked for, which may be long before it starts. */
  @Nullable Object cacheEra;

  /** Identifies the value about to be reported, so that it is not shown twice in a row. */
  @Nullable Object valueId;

  /** The run that this load took the state from, until its fate is decided. */
  @Nullable RunState<A, T> rival;

  /** The thread that is starting the producer, until the producer returns. */
  @Nullable Thread launcher;

  private @Nullable Audience<A, T> audience;
  private volatile @Nullable AsyncState<A, T> outcome;

  RunState(Machine<A, T> machine, RunKind kind, A args) {
    this.machine = machine;
    this.kind = kind;
    this.args = args;
  }

  /** Returns whether the run is waiting or working. A stream still is after its outcome. */
  boolean isLive() {
    return seat != null;
  }

  /**
   * Returns whether this is a refresh that must replace the other run, a stream, whatever the
   * policy.
   */
  boolean restarts(RunState<A, T> other) {
    return kind.isRefresh() && other.outcome != null;
  }

  /** Returns the data that this run's Pending, Failure or Aborted carries. */
  @Nullable Object dataToKeep() {
    return rawData == SOURCE_DATA ? machine.state().rawData : rawData;
  }

  /** Like {@link #dataToKeep}, without optimistic writes. */
  @Nullable Object confirmedData() {
    return rawData == SOURCE_DATA ? machine.confirmedData() : rawData;
  }

  /** Makes the state this run's outcome, unless it has one. */
  void conclude(AsyncState<A, T> state) {
    if (outcome == null) {
      outcome = state;
      if (audience != null) {
        audience.announce(state);
        audience = null;
      }
      for (Extension<A, T> extension : machine.extensions()) {
        extension.onOutcome(this);
      }
    }
  }

  /** Gives an outcome to a run that the machine never saw. Needs no lock. */
  void refuse(AsyncState<A, T> state) {
    outcome = state;
  }

  /** Returns those who wait for the outcome. Call under the lock, while there is none. */
  Audience<A, T> audience() {
    if (audience == null) {
      audience = new Audience<>(machine.monitor);
    }
    return audience;
  }

  @Override
  public A getArgs() {
    return args;
  }

  @Override
  public @Nullable AsyncState<A, T> getOutcome() {
    return outcome;
  }

  @Override
  public CompletableFuture<AsyncState<A, T>> toFuture() {
    return RunFuture.ofOutcome(this);
  }

  @Override
  public CompletableFuture<T> toValueFuture() {
    return RunFuture.ofValue(this);
  }

  @Override
  public T get() throws InterruptedException {
    return RunFuture.block(this).getOrThrow();
  }

  @Override
  public Subscription subscribe(Consumer<? super AsyncState<A, T>> callback) {
    Outbox<AsyncState<A, T>> monitor = machine.monitor;
    Subscriber<AsyncState<A, T>> subscriber =
        new Subscriber<>(
            monitor.environment, Check.notNull(callback, "callback"), monitor::release);
    monitor.transact(
        () -> {
          AsyncState<A, T> known = outcome;
          if (known == null) {
            subscriber.seat = audience().callbacks.add(subscriber);
          } else {
            monitor.inOrder(() -> subscriber.accept(known));
          }
        });
    return subscriber;
  }

  @Override
  public Run<A, T> onSuccess(Consumer<? super T> callback) {
    Check.notNull(callback, "callback");
    subscribe(state -> state.onSuccess(callback));
    return this;
  }

  @Override
  public Run<A, T> onFailure(Consumer<? super Throwable> callback) {
    Check.notNull(callback, "callback");
    subscribe(state -> state.onFailure(callback));
    return this;
  }

  @Override
  public Run<A, T> onAborted(Consumer<? super AsyncState.Aborted<A, T>> callback) {
    Check.notNull(callback, "callback");
    subscribe(state -> state.onAborted(callback));
    return this;
  }

  @Override
  public void abort() {
    abort(null);
  }

  @Override
  public void abort(@Nullable String message) {
    machine.monitor.transact(() -> machine.abort(this, AbortReason.REQUESTED, message));
  }

  @Override
  public Monitor monitor() {
    return machine.monitor;
  }

  @Override
  public RunState<A, T> origin() {
    return this;
  }

  @Override
  public int attempt() {
    return 1;
  }

  @Override
  public void onProgress(int attempt, @Nullable Double fraction) {
    shownAttempt = attempt;
    progress = fraction;
    machine.progressed(this);
  }

  @Override
  public void onValue(T value, boolean last) {
    machine.succeed(this, value);
    if (last) {
      machine.end(this);
    }
  }

  @Override
  public void onComplete() {
    machine.end(this);
  }

  @Override
  public void onError(Throwable error) {
    machine.fail(this, error);
  }

  @Override
  public void onDecline() {
    machine.decline(this);
  }
}
