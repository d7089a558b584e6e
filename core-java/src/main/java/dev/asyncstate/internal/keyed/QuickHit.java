package dev.asyncstate.internal.keyed;

import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunState;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A shortcut past {@link Lookup} for the commonest case: an idle source, no timing options and a
 * fresh entry. The record is found before the lock is taken, so the run begins and ends in one
 * transaction. In any doubt it declines, and the run takes the long way.
 */
public final class QuickHit {
  private QuickHit() {}

  /** Returns whether the run was answered. */
  @SuppressWarnings("ReferenceEquality") // Comparing payloads would run user code.
  public static <A extends @Nullable Object, T extends @Nullable Object> boolean answer(
      RunState<A, T> run) {
    Machine<A, T> machine = run.machine;
    Viewer<A, T> viewer = Viewer.find(machine);
    if (viewer == null
        || !viewer.records.options.keepsValues()
        || !run.kind.readsCache()
        || machine.gate != null
        || machine.display != null) {
      return false;
    }
    Map<String, Object> payload = machine.payload();
    KeyRecord<A> record = find(viewer.records, run.getArgs(), payload);
    if (record == null) {
      return false;
    }
    machine.monitor.transact(
        () -> {
          if (machine.payload() == payload
              && !machine.isBusy()
              && !machine.isClosed()
              && answers(viewer.records, record)) {
            viewer.answer(run, record);
          }
        });
    return run.getOutcome() != null;
  }

  private static <A extends @Nullable Object> boolean answers(
      Records<A, ?> records, KeyRecord<A> record) {
    Entry<A> entry = record.entry;
    return entry != null
        && entry.hasKey()
        && !records.needsStream(entry)
        && records.isFresh(entry)
        && records.unread(record) == null;
  }

  private static <A extends @Nullable Object> @Nullable KeyRecord<A> find(
      Records<A, ?> records, A args, Map<String, Object> payload) {
    try {
      return records.index.find(args, payload);
    } catch (Throwable badKey) {
      return null; // The long way makes it the run's Failure.
    }
  }
}
