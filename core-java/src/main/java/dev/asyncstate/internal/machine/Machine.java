package dev.asyncstate.internal.machine;

import dev.asyncstate.AbortReason;
import dev.asyncstate.AsyncState;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.delivery.Clearable;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.support.Deferred;
import dev.asyncstate.internal.support.Roster;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The state machine of one source: the only code that starts a run or gives it its outcome. What
 * shows, and to whom, is kept by its {@link StateHolder}.
 *
 * <pre>
 *            admit             start              value, error
 *   (new) ---------> WAITING ---------> WORKING ----------------> ENDED
 *                       |                  |  \_ a stream's first value is its outcome,
 *                       +------ abort -----+     and it works on until it ends
 * </pre>
 *
 * <p>The run that started last is the <em>owner</em>. Only the owner's results are published; any
 * other run gets an outcome that no subscriber sees. Pending shows only once the owner's producer
 * has returned without a result, and whatever ends the owner replaces it, so Pending never outlives
 * its run.
 *
 * <p>Options plug in at seams, and the machine knows none of them by name: a {@link Gate} before
 * the start, a {@link Stage} between the start and the producer, an {@link Extension} that follows
 * events, a {@link Display} that delays what is shown, and a {@link DataKeeper} that chooses the
 * data.
 *
 * <p>Every field is guarded by {@link #monitor}, and unless noted every method is called inside one
 * of its transactions.
 */
public final class Machine<A extends @Nullable Object, T extends @Nullable Object>
    extends StateHolder<A, T> implements Clearable {
  /** The machine whose payload and lifetime this one shares, which for most is itself. */
  public final Machine<A, T> root;

  private int holds;
  private @Nullable Roster<RunState<A, T>> liveRuns;
  private @Nullable RunState<A, T> owner;

  /** The last run that was let in, whose arguments a refresh repeats. */
  private @Nullable RunState<A, T> latest;

  /** Null when every run starts at once and the latest wins. */
  public @Nullable Gate<A, T> gate;

  /** Null when Pending shows at once and results are never held. */
  public @Nullable Display<A, T> display;

  /** Whether its registry is about to close it. Only the root's is used. */
  public boolean closing;

  // Only the root's are used. Also read without the lock.
  public volatile Map<String, Object> payload;
  private volatile int clears;

  /** Call outside any lock. */
  public Machine(Definition<A, T> options, Monitor monitor, @Nullable Machine<A, T> parent) {
    super(options, monitor);
    this.root = parent == null ? this : parent;
    this.payload = options.payload;
  }

  @Override
  public int clearCount() {
    return root.clears;
  }

  /** Needs no lock. */
  public Map<String, Object> payload() {
    return root.payload;
  }

  public @Nullable RunState<A, T> latest() {
    return latest;
  }

  /** Someone counts on the latest run in place of their own, so it outlasts its waiters. */
  public void adoptLatest() {
    RunState<A, T> run = latest();
    if (run != null && run.getOutcome() == null) {
      run.audience().adopted = true;
    }
  }

  /** Makes these the latest arguments, with no run. */
  public void remember(A args) {
    latest = refused(args, "it only stands for its arguments");
  }

  /** Returns whether the source is observed, busy or held. */
  public boolean isInUse() {
    return subscriberCount() > 0 || isBusy() || holds > 0;
  }

  /** Counts work that is neither a run nor a subscriber, such as a poller between polls. */
  public void hold(int change) {
    holds += change;
    tell(Extension::onUseChanged);
  }

  public @Nullable RunState<A, T> owner() {
    return owner;
  }

  /** Returns whether any run is waiting or working. */
  public boolean isBusy() {
    return liveRuns != null && liveRuns.size() > 0;
  }

  /** Like {@link #isBusy}, but a run that only watches a source of truth does not count. */
  public boolean isWorking() {
    return liveRuns != null && liveRuns.find(run -> !run.isResting()) != null;
  }

  /** Returns the runs that are waiting or working, oldest first. */
  public List<RunState<A, T>> liveRuns() {
    return liveRuns == null ? Collections.emptyList() : liveRuns.snapshot();
  }

  /** Returns whether the last holder of the latest arguments has let go of them. */
  public boolean isReleased() {
    return latest != null && latest.released && !options.bound;
  }

  public int liveRunCount() {
    return liveRuns == null ? 0 : liveRuns.size();
  }

  /** Returns whether the owner has yet to get its outcome. */
  public boolean isLoading() {
    return owner != null && owner.getOutcome() == null;
  }

  // Starting a run.

  public void admit(RunState<A, T> run) {
    admit(run, gate);
  }

  public void admit(RunState<A, T> run, @Nullable Gate<A, T> gate) {
    if (!enlist(run)) {
      return;
    }
    if (gate == null) {
      takeOver(run);
    } else {
      gate.offer(run);
    }
    if (run.isLive() && !run.overtook) {
      latest = run;
    }
  }

  /** Admits a run with the latest arguments, or returns null if there are none. */
  public @Nullable RunState<A, T> repeat(RunKind kind) {
    A args = options.defaultArgs();
    if (!options.bound) {
      if (latest == null || (latest.released && kind != RunKind.REFRESH)) {
        return null;
      }
      args = latest.getArgs();
    }
    RunState<A, T> run = new RunState<>(this, kind, args);
    admit(run);
    return run;
  }

  /** Runs for a subscriber: with the latest arguments, or else with the default ones. */
  public void open() {
    RunKind kind = RunKind.WELCOME;
    if (options.bound) {
      if (state().isSuccess() && isFresh()) {
        return;
      }
      kind = confirmed().isLoaded() ? RunKind.REOPEN : RunKind.OPEN;
    }
    if (repeat(kind) == null && latest == null) {
      admit(new RunState<>(this, kind, options.defaultArgs()));
    }
  }

  public boolean isFresh() {
    DataKeeper<A, T> data = keeper;
    return data != null && data.isFresh();
  }

  public void reloadIfObservedAndIdle(RunKind kind) {
    // A bound source keeps its arguments through a reset or a clear, and must still stay empty.
    if (subscriberCount() > 0 && !isWorking() && (latest != null || !state().isInitial())) {
      repeat(kind);
    }
  }

  /** Counts the run as waiting, or aborts it and returns false if the source is closed. */
  public boolean enlist(RunState<A, T> run) {
    if (isClosed()) {
      run.conclude(aborted(run, version(false), AbortReason.CLOSED, null));
      return false;
    }
    if (liveRuns == null) {
      liveRuns = new Roster<>();
    }
    run.slot = liveRuns.add(run);
    for (Extension<A, T> extension : extensions()) {
      extension.onUseChanged();
    }
    return true;
  }

  /** Returns a run that was turned away. */
  public RunState<A, T> refused(A args, String why) {
    return refused(args, AbortReason.DROPPED, why);
  }

  public RunState<A, T> refused(A args, AbortReason reason, @Nullable String why) {
    RunState<A, T> run = new RunState<>(this, RunKind.RUN, args);
    run.refuse(aborted(run, version(false), reason, why));
    return run;
  }

  public void takeOver(RunState<A, T> run) {
    if (owner != null && !owner.lasting) {
      abort(owner, AbortReason.SUPERSEDED, null);
    }
    start(run, pipeline());
  }

  /** Returns the stages of an ordinary run. */
  public Stage<A, T> pipeline() {
    DataKeeper<A, T> data = keeper;
    return data != null && data.holdsReplies() ? options.loadPipeline() : options.pipeline();
  }

  public void start(RunState<A, T> run, Stage<A, T> pipeline) {
    begin(run);
    run.launcher = Thread.currentThread();
    run.work = display == null ? pipeline.start(run) : display.start(run, pipeline);
    // Effects run in order, so this one follows the producer's return.
    monitor.later(() -> onProducerReturned(run));
  }

  /** Runs outside the lock. */
  private static <A extends @Nullable Object, T extends @Nullable Object> void onProducerReturned(
      RunState<A, T> run) {
    // Benign race: a run never comes back to life, and a late answer only takes the lock in vain.
    if (run.getOutcome() == null || run.isLive()) {
      run.machine.monitor.transact(run.machine, run, Machine::launched);
    } else {
      run.launcher = null;
    }
  }

  /** Takes a run from its call to its value at once. The source must be open and idle. */
  public void answer(RunState<A, T> run, Value<A> value) {
    latest = run;
    begin(run);
    succeed(run, value);
    end(run);
  }

  private void begin(RunState<A, T> run) {
    owner = run;
    run.payload = run.kind == RunKind.SET ? statePayload() : payload();
    run.lastSuccess = lastSuccess();
    for (Extension<A, T> extension : extensions()) {
      extension.onRunStarted(run);
    }
  }

  private void launched(RunState<A, T> run) {
    run.launcher = null;
    reveal(run);
    if (run.getOutcome() == null) {
      underWay(run);
    }
  }

  private void reveal(RunState<A, T> run) {
    if (display == null) {
      showPending(run);
    } else if (run == owner && run.getOutcome() == null) {
      display.reveal(run);
    }
  }

  public void progressed(RunState<A, T> run) {
    if (run.launcher == null && run.getOutcome() == null) {
      if (state().isPending()) {
        showPending(run);
      }
      underWay(run);
    }
  }

  private void underWay(RunState<A, T> run) {
    for (Extension<A, T> extension : extensions()) {
      extension.onUnderWay(run);
    }
  }

  public void showPending(RunState<A, T> run) {
    if (run == owner && run.getOutcome() == null) {
      publish(STATES.pending(run, carriedBy(run), version(true), monitor.millis(), state()));
    }
  }

  private Value<A> carriedBy(RunState<A, T> run) {
    DataKeeper<A, T> data = keeper;
    return data == null ? STATES.valueOf(state()) : data.carriedBy(run);
  }

  // Ending a run.

  public void succeed(RunState<A, T> run, Value<A> result) {
    DataKeeper<A, T> data = keeper;
    Value<A> toShow = data == null || run != owner ? result : data.shownFor(run, result);
    boolean showsAlready = data != null && state().isSuccess() && toShow == data.confirmed();
    if (run != owner || showsAlready) {
      succeedUnseen(run, result);
      return;
    }
    AsyncState<A, T> success =
        STATES.<A, T>success(run.getArgs(), toShow, version(true), monitor.millis());
    publish(success);
    run.conclude(
        toShow == result
            ? success
            : STATES.copy(success, result, version(false), monitor.millis()));
  }

  /** Gives the run a value as its outcome, and leaves the state alone. */
  public void succeedUnseen(RunState<A, T> run, Value<A> result) {
    run.conclude(STATES.<A, T>success(run.getArgs(), result, version(false), monitor.millis()));
  }

  public void fail(RunState<A, T> run, Throwable error) {
    showError(run, error);
    end(run);
  }

  /** Shows a Failure, which is the run's outcome if it has none, and lets the run work on. */
  public void showError(RunState<A, T> run, Throwable error) {
    boolean shown = run == owner;
    AsyncState<A, T> failure =
        STATES.<A, T>failure(
            run.getArgs(), run.payload, carriedBy(run), version(shown), monitor.millis(), error);
    run.lastError = error;
    settle(run, shown, failure);
    tell(extension -> extension.onRunFailed(run, failure));
  }

  /**
   * Whoever supersedes the owner must go on to start a run or publish a state, or know of a run
   * that waits.
   */
  public void abort(RunState<A, T> run, AbortReason reason, @Nullable String message) {
    // On the launching thread, only the producer itself can be calling.
    boolean declined = run.launcher == Thread.currentThread() && reason == AbortReason.REQUESTED;
    boolean visible = reason != AbortReason.SUPERSEDED && (!declined || state().isPending());
    abort(run, visible, reason, message);
  }

  void decline(RunState<A, T> run) {
    abort(run, state().isPending(), AbortReason.REQUESTED, null);
  }

  private void abort(
      RunState<A, T> run, boolean visible, AbortReason reason, @Nullable String message) {
    if (!run.isLive()) {
      return;
    }
    boolean alone = run.work != null;
    stopWork(run, reason);
    if (visible && alone && run == owner) {
      handOver(run);
    }
    if (run.getOutcome() == null) {
      // A Pending whose run was superseded stands for the one that waits to take its place.
      boolean shown =
          visible
              && (run == owner
                  || (owner == null && state().isPending() && reason != AbortReason.DROPPED));
      settle(run, shown, aborted(run, version(shown), reason, message));
    }
    end(run);
  }

  /** Gives the state to another run that waits for the same call, if there is one. */
  private void handOver(RunState<A, T> leaving) {
    DataKeeper<A, T> data = keeper;
    RunState<A, T> heir = data == null ? null : data.heirOf(leaving);
    if (heir == null) {
      return;
    }
    owner = heir.isLive() ? heir : null;
    AsyncState<A, T> outcome = heir.getOutcome();
    if (outcome == null) {
      if (!state().isPending()) {
        reveal(heir);
      }
    } else if (data != null && outcome.isSuccess() && (state().isPending() || !heir.isLive())) {
      showSuccess(heir.getArgs(), data.shownFor(heir, STATES.valueOf(outcome)));
    } else if (state().isPending()) {
      publish(STATES.copy(outcome, confirmed(), version(true), monitor.millis()));
    }
  }

  public void abortAll(AbortReason reason, @Nullable String message) {
    if (isBusy()) {
      abortAll(liveRuns(), reason, message);
    }
  }

  /** Takes the runs oldest first. */
  public void abortAll(List<RunState<A, T>> runs, AbortReason reason, @Nullable String message) {
    // Newest first, so that no waiting run is let in by the end of an older one. All work stops
    // before any run ends, so that none is left to take over the state.

    for (int i = runs.size() - 1; i >= 0; i--) {
      stopWork(runs.get(i), reason);
    }
    for (int i = runs.size() - 1; i >= 0; i--) {
      abort(runs.get(i), reason, message);
    }
  }

  private void stopWork(RunState<A, T> run, AbortReason reason) {
    Work work = run.work;
    run.work = null;
    if (work != null) {
      work.cancel(reason);
    }
  }

  private void settle(RunState<A, T> run, boolean shown, AsyncState<A, T> result) {
    if (shown) {
      publish(result);
    }
    run.conclude(result);
  }

  public void end(RunState<A, T> run) {
    Roster.Slot.leave(run.slot);
    run.slot = null;
    run.work = null;
    if (root != this && !isBusy()) {
      liveRuns = null; // There may be a million idle lanes.
    }
    if (run == owner) {
      owner = null;
    }
    for (Extension<A, T> extension : extensions()) {
      extension.onRunEnded(run);
      extension.onUseChanged();
    }
  }

  // Direct writes.

  /** Returns the arguments of the state's key. */
  public A stateArgs() {
    return options.bound ? options.defaultArgs() : Deferred.<A>cast(state().getArgs());
  }

  /** Returns the payload of the state's key, or null if it has no key. */
  private @Nullable Map<String, Object> statePayload() {
    return options.bound ? payload() : STATES.payloadOf(state());
  }

  public void set(T value) {
    if (keeper != null || isBusy() || isClosed() || hasExtensions()) {
      write(new Value<>(value, stateArgs(), statePayload(), monitor.millis()));
      return;
    }
    // With no run to end and nobody to ask, all that is left of a write is this.
    AsyncState<A, T> last = state();
    A args = Deferred.<A>cast(last.getArgs());
    long now = monitor.millis();
    Value<A> written = new Value<>(value, args, STATES.payloadOf(last), now);
    publish(STATES.<A, T>success(args, written, last.getVersion() + 1, now));
  }

  /**
   * Sets a value that was made from this data, and so has its key: with none, the one being loaded.
   */
  public void setFrom(Value<A> basis, T value) {
    RunState<A, T> loading = owner;
    if (basis.hasKey()) {
      A args = state().isSuccess() ? stateArgs() : Deferred.<A>cast(basis.args);
      Value<A> changed =
          new Value<>(
              value,
              args,
              basis.payload,
              basis.isLoaded() ? basis.producedAtMillis : monitor.millis());
      write(basis.isInvalidated() ? changed.invalidated() : changed);
    } else if (loading != null) {
      write(new Value<>(value, loading.getArgs(), loading.payload, monitor.millis()));
    } else {
      set(value);
    }
  }

  private void write(Value<A> value) {
    if (makeWay()) {
      DataKeeper<A, T> data = keeper;
      showSuccess(value.args, data == null ? value : data.written(value));
    }
  }

  public void setError(Throwable error) {
    if (makeWay()) {
      publish(
          STATES.<A, T>failure(
              stateArgs(), statePayload(), confirmed(), version(true), monitor.millis(), error));
    }
  }

  public void reset() {
    if (makeWay()) {
      latest = null;
      setLastSuccess(null);
      tell(Extension::onReset);
      publish(STATES.<A, T>initial(options.initialData(), version(true), monitor.millis()));
    }
  }

  /** Takes on another source's settled state, and its arguments for a refresh if it had a run. */
  public void adopt(AsyncState<A, T> settled, Value<A> value, boolean hadRun) {
    if (makeWay()) {
      if (hadRun) {
        A args = settled.getArgs();
        remember(args == null ? options.defaultArgs() : args);
      }
      publish(STATES.copy(settled, value, version(true), STATES.millisOf(settled)));
    }
  }

  /** A reset that also stops whatever would bring data back. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the lock's holder writes.
  public void clear() {
    clears++;
    tell(Extension::onCleared);
    reset();
  }

  /** Resets for another user, but keeps the latest arguments, and loads them if it is observed. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the lock's holder writes.
  public void startOver() {
    clears++;
    if (!makeWay()) {
      return;
    }
    tell(Extension::onUserChanged);
    RunState<A, T> last = latest;
    boolean released = isReleased();
    if (last != null || state().getVersion() > 0) {
      reset();
    }
    if (last != null && !last.released) {
      remember(last.getArgs());
    }
    if (!released) {
      monitor.next(this::openIfObservedAndIdle);
    }
  }

  private void openIfObservedAndIdle() {
    if (subscriberCount() == 0 || isBusy()) {
      return;
    }
    if (options.bound || (options.runOnSubscribe && latest == null)) {
      open();
    } else if (options.pipeline != null) {
      repeat(RunKind.OPEN);
    }
  }

  /** Shows Initial, and lets the runs go on unseen. They must all be lasting. */
  public void disown() {
    owner = null;
    setLastSuccess(null);
    if (!state().isInitial() && !isClosed()) {
      publish(STATES.<A, T>initial(options.initialData(), version(true), monitor.millis()));
    }
  }

  /** Ends every run ahead of a write, and returns whether the write may go ahead. */
  public boolean makeWay() {
    abortAll(AbortReason.SUPERSEDED, null);
    tell(Extension::onDirectWrite);
    return !isClosed();
  }

  /** A registry closes its outboxes first. Their writes are kept, and must not look undone. */
  @Override
  public void showUnconfirmed(Value<A> value) {
    if (!root.closing) {
      super.showUnconfirmed(value);
    }
  }

  public void close() {
    if (!isClosed()) {
      closeAfter(() -> abortAll(AbortReason.CLOSED, null));
    }
  }

  private AsyncState<A, T> aborted(
      RunState<A, T> run, long version, AbortReason reason, @Nullable String message) {
    return STATES.aborted(run, carriedBy(run), version, monitor.millis(), reason, message);
  }
}
