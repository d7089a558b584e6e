package dev.asyncstate.internal.machine;

import dev.asyncstate.AbortReason;
import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.Subscription;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.delivery.Subscriber;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Roster;
import dev.asyncstate.internal.support.Wrappers;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One run: the caller's handle on one side, and the outermost {@link Call} on the other. It only
 * keeps the facts; the {@link Machine} decides what they mean.
 */
public final class RunState<A extends @Nullable Object, T extends @Nullable Object>
    implements Run<A, T>, Call<A, T> {

  @SuppressWarnings("rawtypes") // A class literal is raw.
  private static final AtomicReferenceFieldUpdater<RunState, AsyncState> OUTCOME =
      AtomicReferenceFieldUpdater.newUpdater(RunState.class, AsyncState.class, "outcome");

  public final Machine<A, T> machine;
  public final RunKind kind;
  private final A args;

  // Fixed as the run starts, before its producer can read them.
  /** Null before the start, and for a {@code set} that has no key. */
  public @Nullable Map<String, Object> payload;

  public AsyncState.@Nullable Success<A, T> lastSuccess;

  // Guarded by the machine's lock.
  public Roster.@Nullable Slot<RunState<A, T>> slot;
  public @Nullable Work work;
  public @Nullable Throwable lastError;

  /** Made when it is first asked for, unless the run is a mutation's. */
  public @Nullable String idempotencyKey;

  public @Nullable Double progress;
  public int shownAttempt = 1;

  /** Whether it went past a waiting call, which starts after it and so stays the latest. */
  public boolean overtook;

  /** A newer run takes the state from this one, but does not abort it. */
  public boolean lasting;

  /** Someone holds its arguments, so a throttle makes it wait rather than drop it. */
  public boolean insistent;

  /** The last holder of its arguments has let go, so the library does not repeat them by itself. */
  public boolean released;

  /** A registry's failure handler does not hear of this run. */
  public boolean quiet;

  /** What the machine's {@link DataKeeper} notes about this run. */
  public @Nullable Object keeperNote;

  /** What the stages tell the producer beyond the arguments. Set before the producer starts. */
  public @Nullable Object producerNote;

  /** The thread that is starting the producer, until the producer returns. */
  @Nullable Thread launcher;

  private @Nullable Audience<A, T> audience;
  private volatile @Nullable AsyncState<A, T> outcome;

  public RunState(Machine<A, T> machine, RunKind kind, A args) {
    this.machine = machine;
    this.kind = kind;
    this.args = args;
  }

  /** Returns whether the run is waiting or working. A stream still is after its outcome. */
  public boolean isLive() {
    return slot != null;
  }

  /**
   * Returns whether this is a refresh that must replace the other run, a stream, whatever the
   * policy. Any run replaces one that only watches a source of truth.
   */
  public boolean restarts(RunState<A, T> other) {
    return (kind.isRefresh() || other.isResting()) && other.outcome != null;
  }

  /** Returns whether its producer has yet to return, so that its Pending is still to come. */
  public boolean isLaunching() {
    return launcher != null;
  }

  public boolean isResting() {
    DataKeeper<A, T> keeper = machine.keeper;
    return keeper != null && keeper.isResting(this);
  }

  /** Returns the payload of a run that has started its producer. */
  public Map<String, Object> payload() {
    return payload == null ? Collections.emptyMap() : payload;
  }

  /** Makes the state this run's outcome, unless it has one. */
  void conclude(AsyncState<A, T> state) {
    if (outcome == null) {
      OUTCOME.lazySet(this, state); // Leaving the lock is fence enough.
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
  public void refuse(AsyncState<A, T> state) {
    outcome = state;
  }

  /** Returns those who wait for the outcome. Call under the lock, while there is none. */
  public Audience<A, T> audience() {
    if (audience == null) {
      audience = new Audience<>(machine);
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
  public CompletableFuture<@Nullable Void> whenStored() {
    CompletableFuture<@Nullable Void> stored =
        keeperNote instanceof Stored write ? write.whenStored() : null;
    return stored != null ? stored : Run.super.whenStored();
  }

  @Override
  public T get() throws InterruptedException {
    return RunFuture.block(this).getOrThrow();
  }

  @Override
  public Subscription subscribe(Consumer<? super AsyncState<A, T>> callback) {
    Monitor monitor = machine.monitor;
    Subscriber<AsyncState<A, T>> subscriber =
        new Subscriber<>(
            monitor.environment, Check.notNull(callback, "callback"), machine::release);
    monitor.transact(
        () -> {
          AsyncState<A, T> known = outcome;
          if (known == null) {
            subscriber.slot = audience().callbacks.add(subscriber);
          } else {
            machine.inOrder(() -> subscriber.accept(known));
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
    if (Wrappers.reveal(this)) {
      return this;
    }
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
  public void onProgress(int attempt, @Nullable Double fraction, @Nullable Throwable error) {
    DataKeeper<A, T> keeper = machine.keeper;
    if (error != null && keeper != null && getOutcome() != null) {
      keeper.onReopened(this);
    }
    lastError = error == null ? lastError : error;
    shownAttempt = attempt;
    progress = fraction;
    machine.progressed(this);
  }

  @Override
  public Value<A> basis(@Nullable Value<A> last) {
    DataKeeper<A, T> keeper = machine.keeper;
    if (keeper != null) {
      return keeper.basis(this, last);
    }
    return last == null ? machine.confirmed() : last;
  }

  @Override
  public void onValue(Value<A> value, boolean last) {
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
  public void onShownError(Throwable error) {
    machine.showError(this, error);
  }

  @Override
  public void onDecline() {
    machine.decline(this);
  }

  /** The note of a run that is a write. */
  public interface Stored {
    boolean isInOutbox();

    /** Returns null if it has no outbox. Needs no lock. */
    @Nullable CompletableFuture<@Nullable Void> whenStored();

    /** Returns a test, safe under the lock, of whether the current user may hear its outcome. */
    BooleanSupplier mayBeHeard();
  }
}
