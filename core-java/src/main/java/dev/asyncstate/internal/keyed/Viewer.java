package dev.asyncstate.internal.keyed;

import dev.asyncstate.AsyncState;
import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.MissedWrites;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.DataKeeper;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunKind;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.support.Roster;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Ties one machine to the records of its {@link Family}: it finds the record of each run, and
 * answers the machine's questions from its {@link ShownData}. A source with no cache gets one only
 * when it first loads, writes optimistically or has children. Acts under the machine's lock.
 */
public final class Viewer<A extends @Nullable Object, T extends @Nullable Object>
    implements DataKeeper<A, T>, Extension<A, T> {
  /** As a run's note: it was answered as it began, and needs no lookup. */
  private static final Object ANSWERED = new Object();

  public final Machine<A, T> machine;
  public final Family<A, T> family;
  public final Records<A, T> records;
  public final ShownData<A, T> data;
  private final boolean clearDataOnRun;
  private Roster.@Nullable Slot<Machine<A, T>> inFamily;

  /** That of the run that started last, until it has its record. */
  private @Nullable Lookup<A, T> awaited;

  private Viewer(Machine<A, T> machine, Family<A, T> family, boolean clearDataOnRun) {
    this.machine = machine;
    this.family = family;
    this.records = family.records;
    this.data = new ShownData<>(machine, records);
    this.clearDataOnRun = clearDataOnRun;
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> Viewer<A, T> attach(
      Machine<A, T> machine, Family<A, T> family, boolean clearDataOnRun) {
    Viewer<A, T> viewer = new Viewer<>(machine, family, clearDataOnRun);
    if (machine.root == machine) {
      viewer.inFamily = family.join(machine);
    }
    machine.keeper = viewer;
    machine.attachForGood(viewer);
    viewer.catchUp();
    return viewer;
  }

  /** Returns the machine's viewer, which is attached on first use. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Viewer<A, T> of(
      Machine<A, T> machine) {
    Viewer<A, T> viewer = find(machine);
    return viewer != null ? viewer : attach(machine, Family.<A, T>uncached(machine.monitor), false);
  }

  /** Needs no lock. */
  public static <A extends @Nullable Object, T extends @Nullable Object>
      @Nullable Viewer<A, T> find(Machine<A, T> machine) {
    return (Viewer<A, T>) machine.keeper;
  }

  /** Finds the records of what happened before there was a viewer. */
  private void catchUp() {
    RunState<A, T> owner = machine.owner();
    Map<String, Object> payload =
        owner != null ? owner.payload : Bridge.get().payloadOf(machine.state());
    if (payload != null && !machine.isClosed()) {
      awaited = Lookup.ofKey(this, owner != null ? owner.getArgs() : machine.stateArgs(), payload);

      data.locateLater();
    }
  }

  // Finding the record of a run.

  @Override
  public void onRunStarted(RunState<A, T> run) {
    MissedWrites<A> missedBefore = run.kind == RunKind.LOAD ? data.missed.setAside() : null;
    data.missed.restart(false);
    if (run.kind == RunKind.SET || run.keeperNote == ANSWERED) {
      return;
    }
    awaited = Lookup.ofRun(this, run);
    awaited.missedByDisplaced = missedBefore;
    run.keeperNote = awaited;
    data.unwantUnless(run.getArgs(), run.payload());
  }

  void onFound(Lookup<A, T> lookup, KeyRecord<A> record) {
    if (lookup == awaited) {
      follow(record, lookup.args, lookup.payload);
    }
  }

  /** Makes this the key of the source's latest run. */
  public void follow(KeyRecord<A> record, A args, Map<String, Object> payload) {
    awaited = null;
    data.want(record, args, payload, /* aboutToShow= */ false);
  }

  /** Takes an idle source's run from its call to the record's entry at once. */
  public void answer(RunState<A, T> run, KeyRecord<A> record) {
    awaited = null;
    run.keeperNote = ANSWERED;
    data.want(record, run.getArgs(), machine.payload(), /* aboutToShow= */ true);
    records.touch(record);
    machine.answer(run, records.layers.confirmed(record, Objects.requireNonNull(record.entry)));
  }

  /**
   * Offers the record's value as a first one to show, unless a run has cleared the way for another
   * key.
   */
  public void seed(@Nullable KeyRecord<A> record, Value<A> value) {
    KeyRecord<A> wanted = data.watch.wanted();
    if (!clearDataOnRun || wanted == null || wanted == record) {
      data.seed(record, value);
    }
  }

  /** Returns whether a run that has succeeded got its value from an entry, with no call. */
  public static boolean wasHit(RunState<?, ?> run) {
    return run.keeperNote == ANSWERED
        || (run.keeperNote instanceof Lookup<?, ?> lookup && lookup.neededNoCall());
  }

  // What the machine asks.

  @Override
  public Value<A> confirmed() {
    return data.confirmed();
  }

  @Override
  public AsyncState<A, T> uncovered() {
    return data.uncovered();
  }

  @Override
  public AsyncState<A, T> cover(AsyncState<A, T> next) {
    return data.cover(next);
  }

  @Override
  public Value<A> carriedBy(RunState<A, T> run) {
    Value<A> value = dataFor(run);
    return records.isTooOld(value) ? Value.<A>none() : value;
  }

  private Value<A> dataFor(RunState<A, T> run) {
    Lookup<A, T> lookup = Lookup.of(run);
    if (lookup == null) {
      return data.confirmed();
    }
    KeyRecord<A> record = lookup.record;
    Entry<A> newest = record == null || run != machine.owner() ? null : record.newest();
    if (lookup.toCarry != null && run == machine.owner()) {
      return newest != null ? newest : lookup.toCarry;
    }
    boolean sameKey = record != null && data.shows(record);
    // What the key got meanwhile may have been evicted before it could show.
    boolean hasOwnData = lookup.gotData && (sameKey || record == null);
    boolean clears = clearDataOnRun && !hasOwnData && (!sameKey || !run.kind.isRefresh());
    if (sameKey && !clears) {
      // The source may have missed a value, which it brought itself and never got to show.
      return newest != null && data.yieldsTo(newest) ? newest : data.confirmed();
    }
    Entry<A> entry = record == null || run != machine.owner() ? null : record.entry;
    if (entry != null && records.options.staleWhileRevalidate) {
      return entry;
    }
    return clears ? Value.<A>none() : data.confirmed();
  }

  @Override
  public Value<A> shownFor(RunState<A, T> run, Value<A> result) {
    Lookup<A, T> lookup = Lookup.of(run);
    if (lookup != null) {
      lookup.gotData = true;
      lookup.toCarry = null;
    }
    if (run.kind == RunKind.SET) {
      return written(data.missed.onReply(result, machine.monitor));
    }
    if (run.kind == RunKind.EXTEND) {
      Entry<A> entry = data.entryToExtend();
      return entry != null ? entry : data.missed.catchUp(result, machine.monitor);
    }
    return data.latest(result, run);
  }

  @Override
  public Value<A> written(Value<A> value) {
    return records.options.keepsValues()
        ? records.entry(value, Entry.Origin.WRITTEN, records.nextOrder(), 0)
        : value;
  }

  @Override
  public Value<A> basis(RunState<A, T> run, @Nullable Value<A> last) {
    if (run != machine.owner()) {
      return last == null ? carriedBy(run) : last;
    }
    if (last != null) {
      return data.missed.catchUp(last, machine.monitor);
    }
    data.missed.clear();
    return carriedBy(run);
  }

  @Override
  public boolean holdsReplies() {
    return records.layers.guesses.expected;
  }

  @Override
  public void onReopened(RunState<A, T> run) {
    if (run == machine.owner()) {
      data.missed.restart(false);
    }
  }

  @Override
  public @Nullable RunState<A, T> heirOf(RunState<A, T> leaving) {
    Lookup<A, T> lookup = Lookup.of(leaving);
    RunState<A, T> fallback = lookup == null ? null : lookup.fallback;
    if (fallback != null
        && leaving.getOutcome() == null
        && !(fallback.getOutcome() instanceof AsyncState.Aborted)) {
      MissedWrites<A> missedBefore = Objects.requireNonNull(lookup).missedByDisplaced;
      if (missedBefore != null) {
        data.missed.takeBack(missedBefore);
      }
      return fallback;
    }
    if (lookup == null || lookup.shared == null || machine.liveRunCount() == 1) {
      return null;
    }
    return lookup.shared.findRun(
        run ->
            run.machine == machine
                && run.isLive()
                && (run.getOutcome() == null || !machine.state().isPending()));
  }

  /** An entry of an unfinished stream is not enough: the stream must be open too. */
  @Override
  public boolean isFresh() {
    KeyRecord<A> record = data.watch.wanted();
    Entry<A> entry = record == null ? null : record.entry;
    RunState<A, T> owner = machine.owner();
    return entry != null
        && (!records.needsStream(entry) || (!entry.isLive() && owner != null && isResting(owner)))
        && records.isFresh(entry);
  }

  @Override
  public boolean isResting(RunState<A, T> run) {
    Lookup<A, T> lookup = Lookup.of(run);
    return lookup != null && lookup.shared != null && lookup.shared.resting;
  }

  @Override
  public void onOutcome(RunState<A, T> run) {
    Lookup<A, T> lookup = Lookup.of(run);
    if (lookup != null) {
      lookup.endFallback();
    }
  }

  /** An idle source keeps its latest run, which need not keep its way to the record. */
  @Override
  public void onRunEnded(RunState<A, T> run) {
    Lookup<A, T> lookup = Lookup.of(run);
    if (lookup != null && !lookup.wasStage()) {
      run.keeperNote = null;
    }
  }

  @Override
  public void onReset() {
    awaited = null;
    data.forget();
  }

  @Override
  public void onClosed() {
    awaited = null;
    data.watch.leave();
    family.leave(inFamily);
  }
}
