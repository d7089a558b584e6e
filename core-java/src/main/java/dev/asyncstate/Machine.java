package dev.asyncstate;

import dev.asyncstate.AsyncState.Aborted;
import dev.asyncstate.AsyncState.Failure;
import dev.asyncstate.AsyncState.Initial;
import dev.asyncstate.AsyncState.Pending;
import dev.asyncstate.AsyncState.Success;
import java.util.Map;
import java.util.Objects;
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
 * <p>Options plug in at three seams, and the machine knows none of those by name: a {@link Gate}
 * before the start, a {@link Stage} between the start and the producer, and an {@link Extension}
 * that follows events. A {@link PendingDisplay} may delay what is shown.
 *
 * <p>Every field is guarded by {@link #monitor}, and unless noted every method is called inside one
 * of its transactions.
 */
final class Machine<A extends @Nullable Object, T extends @Nullable Object>
    extends StateHolder<A, T> {
  /** The parent of a lane; otherwise this machine. */
  final Machine<A, T> root;

  private int holds;
  private @Nullable Roster<RunState<A, T>> liveRuns;
  private @Nullable RunState<A, T> owner;
  private @Nullable SharedCalls<A, T> sharedCalls;

  /** The last run that was let in, whose arguments a refresh repeats. */
  private @Nullable RunState<A, T> latest;

  /** Null when every run starts at once and the latest wins. */
  @Nullable Gate<A, T> gate;

  /** Null when Pending shows at once and results are never held. */
  @Nullable PendingDisplay<A, T> display;

  /** Null until a cache is needed. Also read without the lock. */
  volatile @Nullable CacheLink<A, T> cacheLink;

  /** Only the root's is used. Also read without the lock. */
  volatile Map<String, Object> payload;

  Machine(Options<A, T> options, @Nullable Machine<A, T> parent) {
    super(options);
    this.root = parent == null ? this : parent;
    this.payload = options.payload;
  }

  /** Needs no lock. */
  Map<String, Object> payload() {
    return root.payload;
  }

  @Nullable RunState<A, T> latest() {
    return latest;
  }

  /** Returns whether the source is observed, busy or held. */
  boolean isInUse() {
    return monitor.subscriberCount() > 0 || isBusy() || holds > 0;
  }

  /** Counts work that is neither a run nor a subscriber, such as a poller between polls. */
  void hold(int change) {
    holds += change;
    extensions().forEach(Extension::onUseChanged);
  }

  @Nullable RunState<A, T> owner() {
    return owner;
  }

  /** Returns whether any run is waiting or working. */
  boolean isBusy() {
    return liveRuns != null && liveRuns.size() > 0;
  }

  // Starting a run.

  void admit(RunState<A, T> run) {
    admit(run, gate);
  }

  void admit(RunState<A, T> run, @Nullable Gate<A, T> gate) {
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
  @Nullable RunState<A, T> repeat(RunKind kind) {
    if (latest == null) {
      return null;
    }
    RunState<A, T> run = new RunState<>(this, kind, latest.getArgs());
    admit(run);
    return run;
  }

  void reloadIfObservedAndIdle() {
    if (monitor.subscriberCount() > 0 && !isBusy()) {
      repeat(RunKind.RELOAD);
    }
  }

  /** Counts the run as waiting, or aborts it and returns false if the source is closed. */
  boolean enlist(RunState<A, T> run) {
    if (isClosed()) {
      run.conclude(aborted(run, state().version, AbortReason.CLOSED, null));
      return false;
    }
    if (liveRuns == null) {
      liveRuns = new Roster<>();
    }
    run.seat = liveRuns.add(run);
    CacheLink<A, T> link = cacheLink;
    run.cacheEra = link == null ? null : link.era();
    extensions().forEach(Extension::onUseChanged);
    return true;
  }

  /** Returns a run that was turned away. Needs no lock. */
  RunState<A, T> refused(A args, String why) {
    RunState<A, T> run = new RunState<>(this, RunKind.RUN, args);
    run.refuse(
        new Aborted<>(args, state().rawData, state().version, now(), AbortReason.DROPPED, why));
    return run;
  }

  void takeOver(RunState<A, T> run) {
    if (owner != null && !owner.lasting) {
      abort(owner, AbortReason.SUPERSEDED, null);
    }
    start(run, options.pipeline());
  }

  void start(RunState<A, T> run, Stage<A, T> pipeline) {
    begin(run);
    run.launcher = Thread.currentThread();
    run.work = display == null ? pipeline.start(run) : display.start(run, pipeline);
    // Effects run in order, so this one follows the producer's return.
    monitor.later(() -> monitor.transact(() -> launched(run)));
  }

  /** Takes a run from its call to its value at once. The source must be open and idle. */
  void answer(RunState<A, T> run, T value) {
    latest = run;
    begin(run);
    succeed(run, value);
    end(run);
  }

  private void begin(RunState<A, T> run) {
    owner = run;
    run.payload = payload();
    run.lastSuccess = lastSuccess();
    if (options.clearDataOnRun && (run.kind == RunKind.RUN || run.kind == RunKind.LOAD)) {
      run.rawData = null;
    }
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

  void progressed(RunState<A, T> run) {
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

  void showPending(RunState<A, T> run) {
    if (run == owner && run.getOutcome() == null) {
      publish(
          new Pending<>(
              run.getArgs(),
              run.dataToKeep(),
              state().version + 1,
              now(),
              run.kind.isRefresh(),
              run.shownAttempt,
              run.progress));
    }
  }

  // Ending a run.

  void succeed(RunState<A, T> run, T value) {
    boolean showsAlready = run.valueId != null && run.valueId == shownValueId();
    boolean shown = run == owner && !showsAlready;
    run.rawData = RunState.SOURCE_DATA;
    long time = showsAlready ? state().epochMillis : now();
    Success<A, T> success = new Success<>(run.getArgs(), value, version(shown), time);
    if (shown) {
      publish(success, run.valueId);
    }
    run.conclude(success);
  }

  /** Gives the run a value as its outcome, and leaves the state alone. */
  void succeedUnseen(RunState<A, T> run, T value) {
    run.conclude(new Success<>(run.getArgs(), value, state().version, now()));
  }

  void fail(RunState<A, T> run, Throwable error) {
    boolean shown = run == owner;
    settle(
        run, shown, new Failure<>(run.getArgs(), run.dataToKeep(), version(shown), now(), error));
    extensions().forEach(extension -> extension.onRunFailed(run, error));
    end(run);
  }

  /** Whoever supersedes the owner must go on to start a run or publish a state. */
  void abort(RunState<A, T> run, AbortReason reason, @Nullable String message) {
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
    if (run.work != null) {
      run.work.cancel(reason);
    }
    if (visible && run == owner && run.sharedCall != null) {
      handOver(run);
    }
    if (run.getOutcome() == null) {
      boolean shown = visible && run == owner;
      settle(run, shown, aborted(run, version(shown), reason, message));
    }
    end(run);
  }

  /** Gives the state to another run that waits for the same call, if there is one. */
  private void handOver(RunState<A, T> leaving) {
    RunState<A, T> heir =
        Objects.requireNonNull(sharedCalls)
            .companion(leaving, run -> run.getOutcome() == null || !state().isPending());
    if (heir != null) {
      owner = heir;
      if (!state().isPending()) {
        reveal(heir);
      }
    }
  }

  /** Records that the run waits for a call that others may wait for too. */
  void share(RunState<A, T> run, Object call) {
    if (sharedCalls == null) {
      sharedCalls = new SharedCalls<>();
    }
    sharedCalls.join(run, call);
  }

  private void unshare(RunState<A, T> run) {
    if (sharedCalls != null) {
      sharedCalls.leave(run);
      if (sharedCalls.isEmpty()) {
        sharedCalls = null;
      }
    }
  }

  void abortAll(AbortReason reason, @Nullable String message) {
    // Newest first, so that no waiting run is let in by the end of an older one.
    while (liveRuns != null) {
      RunState<A, T> run = liveRuns.newest();
      if (run == null) {
        return;
      }
      unshare(run); // Nobody is left to hand over to.
      abort(run, reason, message);
    }
  }

  private void settle(RunState<A, T> run, boolean shown, AsyncState<A, T> result) {
    if (shown) {
      publish(result);
    }
    run.conclude(result);
  }

  void end(RunState<A, T> run) {
    Roster.Seat.leave(run.seat);
    run.seat = null;
    run.work = null;
    unshare(run);
    if (run == owner) {
      owner = null;
    }
    for (Extension<A, T> extension : extensions()) {
      extension.onRunEnded(run);
      extension.onUseChanged();
    }
  }

  // Direct writes.

  void set(T value) {
    if (makeWay()) {
      publish(new Success<>(state().args, value, state().version + 1, now()));
    }
  }

  void setError(Throwable error) {
    if (makeWay()) {
      publish(new Failure<>(state().args, state().rawData, state().version + 1, now(), error));
    }
  }

  void reset() {
    if (makeWay()) {
      latest = null;
      forgetLastSuccess();
      extensions().forEach(Extension::onReset);
      publish(new Initial<>(options.initialData(), state().version + 1, now()));
    }
  }

  /** Takes on another source's settled state, and its arguments for a refresh if it had a run. */
  void adopt(AsyncState<A, T> settled, boolean hadRun, @Nullable Object valueId) {
    if (makeWay()) {
      if (hadRun) {
        latest =
            refused(
                settled.args == null ? options.defaultArgs() : settled.args, "it ran elsewhere");
        latest.payload = payload();
        CacheLink<A, T> link = cacheLink;
        if (link != null) {
          link.followKeyOf(latest);
        }
      }
      publish(settled.<T>copy(settled.rawData, state().version + 1, settled.epochMillis), valueId);
    }
  }

  /** A reset that also stops whatever would bring data back. */
  void clear() {
    extensions().forEach(Extension::onCleared);
    reset();
  }

  /** Ends every run ahead of a write, and returns whether the write may go ahead. */
  boolean makeWay() {
    abortAll(AbortReason.SUPERSEDED, null);
    return !isClosed();
  }

  void close() {
    if (!isClosed()) {
      closeAfter(() -> abortAll(AbortReason.CLOSED, null));
    }
  }

  private Aborted<A, T> aborted(
      RunState<A, T> run, long version, AbortReason reason, @Nullable String message) {
    return new Aborted<>(run.getArgs(), run.dataToKeep(), version, now(), reason, message);
  }
}
