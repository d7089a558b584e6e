package dev.asyncstate.internal.keyed;

import dev.asyncstate.AsyncState;
import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.support.Deferred;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Moves a settled state out of one source and into another, with its data's key and age. */
public final class Settled {
  private Settled() {}

  /**
   * Returns the last settled state with all confirmed writes and no other, or null. Call under the
   * lock.
   */
  public static <A extends @Nullable Object, T extends @Nullable Object>
      @Nullable AsyncState<A, T> of(Machine<A, T> machine) {
    AsyncState<A, T> state = machine.settledState();
    if (state == null) {
      return null;
    }
    Bridge states = Bridge.get();
    Viewer<A, T> viewer = Viewer.find(machine);
    Value<A> own = states.valueOf(state);
    Value<A> value = viewer == null ? own : viewer.data.forExport(own);
    boolean cached = viewer != null && viewer.records.options.keepsValues();
    if (!cached && value.isLoaded() && Reloader.isOutdated(machine)) {
      value = value.invalidated();
    }
    return value == own
        ? state
        : states.copy(state, value, state.getVersion(), states.millisOf(state));
  }

  /**
   * Makes the change in a transaction, with the record of the key if the source has records. Call
   * outside the lock.
   */
  public static <A extends @Nullable Object, T extends @Nullable Object> void withRecord(
      Machine<A, T> machine,
      A args,
      @Nullable Map<String, Object> payload,
      Consumer<@Nullable KeyRecord<A>> change) {
    Viewer<A, T> viewer = Viewer.find(machine);
    if (viewer == null || payload == null) {
      machine.monitor.transact(() -> change.accept(null));
    } else {
      viewer.records.index.with(args, payload, record -> change.accept(record));
    }
  }

  /**
   * Shows the state, or the record's entry in place of its data where that is as new. Call under
   * the lock, with the record of the state's key.
   */
  public static <A extends @Nullable Object, T extends @Nullable Object> void adopt(
      Machine<A, T> machine,
      AsyncState<A, T> state,
      @Nullable KeyRecord<A> record,
      boolean dataIsOfRecord,
      boolean hadRun) {
    Bridge states = Bridge.get();
    Viewer<A, T> viewer = Viewer.find(machine);
    Map<String, Object> payload = states.payloadOf(state);
    machine.makeWay();
    if (viewer != null && record != null && payload != null && !machine.isClosed()) {
      viewer.follow(record, Deferred.<A>cast(state.getArgs()), payload);
    }
    machine.adopt(
        state, newest(machine, states.valueOf(state), dataIsOfRecord ? record : null), hadRun);
  }

  /**
   * Returns the record's entry, even an evicted one, or else the value in this source's own terms.
   */
  public static <A extends @Nullable Object, T extends @Nullable Object> Value<A> newest(
      Machine<A, T> machine, Value<A> value, @Nullable KeyRecord<A> record) {
    Viewer<A, T> viewer = Viewer.find(machine);
    Entry<A> entry = record == null ? null : record.entry;
    if (entry != null) {
      return entry;
    }
    Entry<A> evicted = record == null ? null : record.evicted;
    if (evicted != null && value.hasKey() && evicted.producedAtMillis >= value.producedAtMillis) {
      return evicted.under(value.args, value.payload);
    }
    return viewer == null || !value.hasKey()
        ? value
        : viewer.records.entry(value, Entry.Origin.HYDRATED, 0, 0);
  }

  /** Starts a fork from its original's state. Call outside the lock. */
  public static <A extends @Nullable Object, T extends @Nullable Object> void copy(
      Machine<A, T> original, Machine<A, T> fork) {
    AsyncState<A, T> state =
        original.monitor.<@Nullable AsyncState<A, T>>compute(() -> of(original));
    if (state == null) {
      return;
    }
    Bridge states = Bridge.get();
    Map<String, Object> payload = states.payloadOf(state);
    Value<A> value = states.valueOf(state);
    boolean setByHand =
        original.monitor.compute(
            () ->
                original.confirmed() instanceof Entry<A> entry
                    && entry.origin == Entry.Origin.WRITTEN);
    boolean dataIsOfRecord = value.isLoaded() && !setByHand && !state.isPreviousData();
    boolean hadRun = payload != null || state.getArgs() != null;
    withRecord(
        fork,
        Deferred.<A>cast(state.getArgs()),
        payload,
        record -> adopt(fork, state, record, dataIsOfRecord, hadRun));
  }
}
