package dev.asyncstate.internal.keyed;

import dev.asyncstate.AsyncState;
import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.Layer;
import dev.asyncstate.internal.data.MissedWrites;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.data.Watch;
import dev.asyncstate.internal.data.Watcher;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.support.Deferred;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The data that one source shows: a confirmed value, kept in step with its key's record, under that
 * record's layers. The value is the record's own entry, unless it was set by hand, there is no
 * cache, or the entry has been evicted. Acts under the machine's lock.
 */
@SuppressWarnings("ReferenceEquality") // Comparing keys would run user code.
public final class ShownData<A extends @Nullable Object, T extends @Nullable Object>
    implements Watcher<A> {
  private final Machine<A, T> machine;
  private final Records<A, T> records;
  public final Watch<A> watch;

  /** What was confirmed for the wanted key since the owner started. */
  public final MissedWrites<A> missed = new MissedWrites<>();

  private @Nullable A wantedArgs;

  /** The last good value. */
  private Value<A> base;

  /** Whether the state has dropped it, for {@code clearDataOnRun}. */
  private boolean hidden;

  private AsyncState<A, T> uncovered;

  /** The confirmed value under its layers, or null if that has to be worked out again. */
  private @Nullable Value<A> covered;

  /** The record whose layers the current state shows, if it shows any. */
  private @Nullable KeyRecord<A> coveredFrom;

  private @Nullable KeylessWrites<A> keyless;

  ShownData(Machine<A, T> machine, Records<A, T> records) {
    this.machine = machine;
    this.records = records;
    this.uncovered = machine.state();
    this.base = Bridge.get().valueOf(uncovered);
    // The records must not keep a bound source alive.
    this.watch = new Watch<>(records.index, this, /* weakly= */ machine.options.bound);
    RunState<A, T> owner = machine.owner();
    missed.restart(owner != null && owner.getOutcome() != null);
  }

  public Value<A> confirmed() {
    return hidden ? Value.<A>none() : base;
  }

  /** Returns the last good value, even if the state has dropped it. */
  public Value<A> lastGood() {
    return base;
  }

  /** Returns the layers that the current state shows, oldest first. */
  public List<Layer<A>> shownLayers() {
    List<Layer<A>> layers = new ArrayList<>();
    if (coveredFrom != null) {
      layers.addAll(coveredFrom.layers());
      layers.removeIf(layer -> !applies(layer));
    }
    return layers;
  }

  public AsyncState<A, T> uncovered() {
    return uncovered;
  }

  boolean shows(KeyRecord<A> record) {
    return !hidden && watch.shown() == record;
  }

  /** Returns whether the key's new entry is newer than a value that was set by hand. */
  boolean yieldsTo(Entry<A> entry) {
    if (!(base instanceof Entry<A> own) || own.origin != Entry.Origin.WRITTEN || !own.isLoaded()) {
      return true;
    }
    return entry.origin == Entry.Origin.HYDRATED
        ? entry.producedAtMillis > own.producedAtMillis
        : entry.order > own.order;
  }

  /**
   * Returns the entry of the owner's key, even if evicted, or null if the source has a value of its
   * own.
   */
  @Nullable Entry<A> entryToExtend() {
    KeyRecord<A> record = watch.wanted();
    Entry<A> entry = record == null ? null : record.newest();
    return entry != null && entry.hasKey() && yieldsTo(entry) ? entry : null;
  }

  /** Returns the owner's result, or what has become of its key since. */
  public Value<A> latest(Value<A> result, RunState<A, T> run) {
    KeyRecord<A> record = watch.wanted();
    Entry<A> newest = record == null ? null : record.newest();
    // An evicted entry of the same order is this result, with the writes since.
    if (record != null
        && newest != null
        && (newest == record.entry
            || (result instanceof Entry<A> reply && newest.order >= reply.order))) {
      missed.restart(true);
      return newest;
    }
    if (record != null && !records.options.keepsValues()) {
      if (records.truth == null
          && hasLoadedData()
          && shows(record)
          && records.layers.guesses.refuseReplyOverShown(record)) {
        return base;
      }
      records.outdateCalls(record, result);
    }
    if (records.truth != null) {
      missed.restart(true); // The writes have been through the truth.
    }
    Value<A> value = missed.onReply(result, machine.monitor);
    if (value.args != run.getArgs() || value.payload != run.payload) {
      value = value.under(run.getArgs(), run.payload);
    }
    // Only an entry can tell which other arguments have its key.
    return records.options.key == null || value instanceof Entry
        ? value
        : records.entry(value, Entry.Origin.PRODUCED, 0, 0);
  }

  /** Shows data of the run's key that is not yet its outcome. */
  public void showMeanwhile(RunState<A, T> run, Entry<A> entry) {
    KeyRecord<A> record = watch.wanted();
    if (run != machine.owner() || record == null || entry == base) {
      return;
    }
    Lookup<A, T> lookup = Objects.requireNonNull(Lookup.of(run));
    Entry<A> own = entry == record.newest() ? entry : entry.under(run.getArgs(), run.payload);
    AsyncState<A, T> state = machine.state();
    boolean stateHasKey =
        state.isPending()
            ? state.getArgs() == run.getArgs() && Bridge.get().payloadOf(state) == run.payload
            : shows(record);
    // A Pending that is about to show can carry it, but a display may hold that back for good.
    boolean pendingIsDue = run.isLaunching() && run.getOutcome() == null && machine.display == null;
    boolean showsNow = stateHasKey && !pendingIsDue;
    lookup.gotData = true;
    lookup.toCarry = showsNow ? null : own;
    if (showsNow) {
      machine.showData(own);
    }
  }

  // Which records it follows.

  void want(KeyRecord<A> record, A args, Map<String, Object> payload, boolean aboutToShow) {
    boolean takesData = placeKeylessWrites(record) && !base.hasKey();
    if (record != watch.wanted() && !hasKeyedData()) {
      covered = null;
    }
    wantedArgs = args;
    watch.move(record, payload, aboutToShow || takesData ? record : watch.shown());
    if (takesData) {
      setBase(base.under(args, payload).invalidated(), false);
    }
    // A Pending is about to be replaced by that of the new key.
    if (coveredFrom != null
        && coveredFrom != layered()
        && !aboutToShow
        && !machine.state().isPending()) {
      // The new key's layers wait for a state of that key.
      coveredFrom = null;
      machine.showUnconfirmed(confirmed());
    }
  }

  void unwantUnless(A args, Map<String, Object> payload) {
    if (args != wantedArgs || payload != watch.payload()) {
      watch.want(null, null);
    }
  }

  /** Replaces the initial value, unless the source has had a real one. */
  public void seed(@Nullable KeyRecord<A> record, Value<A> value) {
    if (record != null && value == record.entry && machine.lastSuccess() == null) {
      // Now rather than when it is located, so that its first state has the key's layers.
      placeKeylessWrites(record);
      watch.show(record);
    }
    machine.seed(value);
  }

  /** Returns whether some had been confirmed. */
  private boolean placeKeylessWrites(KeyRecord<A> record) {
    KeylessWrites<A> writes = keyless;
    keyless = null;
    if (writes == null) {
      return false;
    }
    boolean showed = coveredFrom == writes.record;
    boolean anyConfirmed = writes.moveTo(record);
    coveredFrom = showed ? record : coveredFrom;
    return anyConfirmed;
  }

  /** Takes on a value that the machine is about to publish. */
  private void switchTo(Value<A> value) {
    KeyRecord<A> wanted = watch.wanted();
    KeyRecord<A> shown = watch.shown();
    KeyRecord<A> record = null;
    if (wanted != null
        && (value == wanted.newest()
            || (value.args == wantedArgs && value.payload == watch.payload()))) {
      record = wanted;
    } else if (shown != null && (value == shown.newest() || hasKeyOfBase(value))) {
      record = shown;
    }
    watch.show(record);
    setBase(value, true);
    locateLater();
  }

  private boolean hasKeyOfBase(Value<A> value) {
    return value.payload == base.payload
        && (value.args == base.args
            || (uncovered.isSuccess() && value.args == uncovered.getArgs()));
  }

  void locateLater() {
    if (base.hasKey() && watch.shown() == null) {
      machine.monitor.later(this::locate);
    }
  }

  /** Finds the record of data that came with none. Call outside the lock. */
  public void locate() {
    Value<A> value = machine.monitor.compute(() -> base);
    if (value.payload != null) {
      try {
        records.index.with(
            Deferred.<A>cast(value.args), value.payload, record -> onLocated(value, record));
      } catch (Throwable badKey) {
        // A run with these arguments reports it. No other source can show such a key.
        machine.monitor.transact(() -> onLocated(value, records.index.keyless()));
      }
    }
  }

  private void onLocated(Value<A> value, KeyRecord<A> record) {
    if (watch.shown() == null && hasKeyOfBase(value) && !machine.isClosed()) {
      placeKeylessWrites(record);
      watch.show(record);
      if (record.hasLayers()) {
        onLayerRemoved(record);
      }
    }
  }

  public void forget() {
    if (keyless != null) {
      keyless.drop();
      keyless = null;
    }
    base = Value.none();
    hidden = false;
    covered = null;
    if (machine.options.bound) {
      watch.show(null);
    } else {
      wantedArgs = null;
      watch.leave();
    }
  }

  /** Keeps the last Success in step, since snapshots, forks and producers read that. */
  private void setBase(Value<A> value, boolean otherData) {
    base = value;
    covered = otherData ? null : covered;
    AsyncState<A, T> last = machine.lastSuccess();
    if (last != null) {
      Bridge states = Bridge.get();
      boolean sameKey =
          value.payload == states.valueOf(last).payload && value.args == states.valueOf(last).args;
      machine.setLastSuccess(
          value.producedAtMillis == Value.NEVER
              ? null
              : states.<A, T>success(
                  sameKey ? last.getArgs() : value.args,
                  value,
                  otherData ? machine.version(true) : last.getVersion(),
                  otherData ? machine.monitor.millis() : states.millisOf(last)));
    }
  }

  // Layers.

  private boolean hasKeyedData() {
    return !hidden && base.hasKey();
  }

  /** Returns the record whose layers show, if it is known. */
  private @Nullable KeyRecord<A> layered() {
    if (hasKeyedData()) {
      return watch.shown();
    }
    return keyless != null ? keyless.record : watch.wanted();
  }

  /** Returns the record that a write made now belongs to, or null until {@link #locate} has run. */
  public @Nullable KeyRecord<A> recordToWrite() {
    if (!hasKeyedData() && layered() == null) {
      keyless = new KeylessWrites<>(records, this, machine.options.pipeline != null);
    }
    return layered();
  }

  public boolean hasLoadedData() {
    return !hidden && base.isLoaded();
  }

  @Override
  public boolean hasOrLoadsData() {
    return hasLoadedData() || machine.isLoading();
  }

  public boolean isKeyless(KeyRecord<A> record) {
    return keyless != null && keyless.record == record;
  }

  /** With no cache, sources share no data, and so no writes. */
  private boolean appliesToData(Layer<A> layer) {
    return layer.author == this || layer.author == null || records.options.keepsValues();
  }

  private boolean applies(Layer<A> layer) {
    if (hasLoadedData()) {
      return appliesToData(layer);
    }
    // A mutation's change needs data, for which an initial value will do.
    return layer.author == null ? confirmed().raw != null : layer.author == this && layer.blind;
  }

  /** Gives an initial value the key that is being loaded, as a layer may ask for its payload. */
  private Value<A> keyedFor(KeyRecord<A> record) {
    Value<A> value = confirmed();
    return !value.hasKey() && record == watch.wanted()
        ? value.under(wantedArgs, watch.payload())
        : value;
  }

  public AsyncState<A, T> cover(AsyncState<A, T> next) {
    Bridge states = Bridge.get();
    Value<A> value = states.valueOf(next);
    boolean drops = value == Value.<A>none() && base != value && !next.isInitial();
    if (drops != hidden) {
      hidden = drops;
      covered = null;
    }
    if (!drops && value != base) {
      if (next.isSuccess()) {
        machine.setLastSuccess(null); // It is about to be this state.
      }
      switchTo(value);
    }
    uncovered = next;
    Value<A> shown = covered();
    return shown == value
        ? next
        : states.copy(next, shown, next.getVersion(), states.millisOf(next));
  }

  private Value<A> covered() {
    KeyRecord<A> record = layered();
    Value<A> value = confirmed();
    coveredFrom = null;
    if (record == null || !record.hasLayers()) {
      covered = null;
      return value;
    }
    if (covered == null) {
      List<Layer<A>> layers = record.layers();
      layers.removeIf(layer -> !applies(layer));
      if (layers.isEmpty()) {
        return value;
      }
      // The state may still be that of another key, and must be able to tell.
      Value<A> keyed = keyedFor(record);
      covered = keyed.withData(Layer.applyAll(layers, keyed, machine.monitor));
    }
    coveredFrom = record;
    return covered;
  }

  /**
   * Returns the value as it may leave this source: with every confirmed write, and stale if one is
   * open.
   */
  Value<A> forExport(Value<A> value) {
    KeyRecord<A> record = watch.shown();
    return record == null || !record.hasLayers() || !value.isLoaded()
        ? value
        : records.layers.confirmed(record, value, this::appliesToData).invalidated();
  }

  // What the records tell.

  @Override
  public void onLayerAdded(KeyRecord<A> record, Layer<A> layer) {
    if (record == layered() && applies(layer)) {
      if (covered != null) {
        covered = covered.withData(layer.applyTo(covered, machine.monitor));
      }
      machine.showUnconfirmed(covered());
    }
  }

  @Override
  public void onLayerRemoved(KeyRecord<A> record) {
    if (record == layered() || record == coveredFrom) {
      boolean wasCovered = coveredFrom != null;
      covered = null;
      Value<A> shown = covered();
      if (wasCovered || covered != null) {
        machine.showUnconfirmed(shown);
      }
    }
  }

  /** The state shows the layer already, so only what lies under it changes. */
  @Override
  public void onLayerFolded(KeyRecord<A> record, Layer<A> layer, @Nullable Entry<A> before) {
    if (record == watch.wanted() && machine.owner() != null && appliesToData(layer)) {
      missed.add(layer);
    }
    if (keyless != null && record == keyless.record) {
      keyless.onConfirmed(layer);
    }
    Value<A> stillCovered = record.hasLayers() || record != layered() ? covered : null;
    boolean showed = record == layered() && applies(layer);
    if (record == watch.shown() && base.isLoaded() && appliesToData(layer)) {
      Entry<A> after = record.entry;
      changeBase(
          base == before && after != null
              ? after
              : base.withData(layer.applyTo(base, machine.monitor)));
    }
    // With no data, and a change that only threw, there is nothing to keep.
    if (showed && !hasLoadedData() && (confirmed().raw != null || layer.gaveValue)) {
      keepWithoutData(record, layer);
    }
    covered = stillCovered;
    coveredFrom = coveredFrom == record && !record.hasLayers() ? null : coveredFrom;
    if (showed
        && layer.author == this
        && machine.state().isInitial()
        && base.producedAtMillis != Value.NEVER) {
      machine.showSuccess(base.args, base);
    }
  }

  /** The data is new, and no state will say so. */
  private void changeBase(Value<A> value) {
    setBase(value, false);
    uncovered =
        Bridge.get().copy(uncovered, value, machine.version(false), machine.monitor.millis());
    AsyncState<A, T> last = machine.lastSuccess();
    if (last != null) {
      machine.setLastSuccess(
          Bridge.get()
              .<A, T>success(
                  last.getArgs(), value, machine.version(false), machine.monitor.millis()));
    }
  }

  /**
   * Under a key the result is only a placeholder, until that key loads. With no key it is the
   * value.
   */
  private void keepWithoutData(KeyRecord<A> record, Layer<A> layer) {
    Object raw = layer.applyTo(keyedFor(record), machine.monitor);
    if (isKeyless(record)) {
      changeBase(new Value<A>(raw, null, null, machine.monitor.millis()));
    } else if (record == watch.wanted()) {
      watch.show(record);
      changeBase(new Value<>(raw, wantedArgs, watch.payload(), Value.NEVER));
    } else {
      changeBase(base.withData(raw));
    }
    hidden = false;
  }

  @Override
  public void onValue(KeyRecord<A> record, Entry<A> entry, @Nullable Object bringer) {
    RunState<A, T> owner = machine.owner();
    Lookup<A, T> lookup = owner == null ? null : Lookup.of(owner);
    if (bringer == this
        || (lookup != null && lookup.getsValueFrom(record, bringer))
        || (record == watch.shown() && !yieldsTo(entry))) {
      return;
    }
    if (record != watch.wanted()) {
      if (hidden) {
        setBase(entry, true);
      } else {
        machine.showData(entry);
      }
      return;
    }
    AsyncState<A, T> state = machine.state();
    boolean restored = entry.origin == Entry.Origin.RESTORED;
    boolean wantsOldData =
        shows(record) || records.options.staleWhileRevalidate || machine.options.bound;
    if (!wantsOldData && (restored || (entry.isInvalidated() && machine.isLoading()))) {
      return;
    }
    if (lookup != null) {
      lookup.gotData = true;
      lookup.toCarry = lookup.toCarry == null ? null : entry;
    }
    boolean cutShort = state.isFailure() || state.isAborted();
    // One that was aborted has been told to do without a stream.
    boolean lacksStream = state.isFailure() && (owner == null || owner.isResting());
    boolean news = cutShort ? entry.endsFailure(!lacksStream) : !restored;
    if (!state.isPending() && (news || (state.isInitial() && machine.options.bound))) {
      machine.showSuccess(wantedArgs, entry);
    } else if (shows(record) || !mayBeOfOtherKey(state)) {
      machine.showData(entry);
    }
  }

  /** While a Pending is hidden, the settled state before it still shows. */
  private boolean mayBeOfOtherKey(AsyncState<A, T> state) {
    return state.isSuccess()
        || (state.isSettled() && machine.isLoading() && !machine.options.bound);
  }

  @Override
  public void onRestamped(Entry<A> before, Entry<A> after) {
    if (base == before) {
      setBase(after, false);
    }
  }

  @Override
  public void onInvalidated(KeyRecord<A> record) {
    if (keyless != null && record == keyless.record) {
      keyless.onDoubt();
    }
    if (record == watch.shown() && !base.isInvalidated()) {
      setBase(base.invalidated(), false);
    }
    if (record == watch.wanted()
        || (shows(record) && machine.state().isSuccess() && !machine.isBusy())) {
      Reloader.invalidate(machine);
    }
  }
}
