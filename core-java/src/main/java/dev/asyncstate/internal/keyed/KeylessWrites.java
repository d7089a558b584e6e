package dev.asyncstate.internal.keyed;

import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.Layer;
import dev.asyncstate.internal.data.MissedWrites;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.data.Watch;
import dev.asyncstate.internal.data.Watcher;
import org.jspecify.annotations.Nullable;

/**
 * The writes of a source that has neither data nor a key. They belong to the first key that it
 * loads, and wait for it in a record of their own. Guarded by the machine's lock.
 */
final class KeylessWrites<A extends @Nullable Object> {
  final KeyRecord<A> record;
  private final Records<A, ?> records;

  /** Null if no entry can ever lack them. */
  private final @Nullable MissedWrites<A> confirmed;

  private boolean anyConfirmed;
  private boolean doubted;

  KeylessWrites(Records<A, ?> records, Watcher<A> source, boolean canLoad) {
    this.records = records;
    this.record = records.index.keyless();
    this.confirmed = canLoad && records.options.keepsValues() ? new MissedWrites<>() : null;
    new Watch<A>(records.index, source, /* weakly= */ false).show(record);
  }

  void onConfirmed(Layer<A> layer) {
    anyConfirmed = true;
    if (confirmed != null) {
      confirmed.add(layer);
    }
  }

  void onDoubt() {
    doubted = true;
  }

  /** Gives the writes to the key, and returns whether some had been confirmed. */
  boolean moveTo(KeyRecord<A> target) {
    if (confirmed != null) {
      confirmed.takeAll().forEach(layer -> records.amend(target, layer));
    }
    if (doubted) {
      records.invalidate(target);
    }
    records.layers.drop(record).forEach(layer -> records.layers.add(target, layer));
    return anyConfirmed;
  }

  void drop() {
    records.layers.drop(record);
  }
}
