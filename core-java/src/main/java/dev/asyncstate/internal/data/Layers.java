package dev.asyncstate.internal.data;

import java.util.ArrayDeque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The rules for writes that show before they are confirmed. Call inside a transaction.
 *
 * <p>A key's layers keep the order in which they were written. A confirmed one is folded into the
 * entry only when none below it is still open, so replies may come in any order.
 */
public final class Layers<A extends @Nullable Object> {
  private final Records<A, ?> records;

  Layers(Records<A, ?> records) {
    this.records = records;
  }

  public void add(KeyRecord<A> record, Layer<A> layer) {
    boolean first = record.layers == null;
    if (record.layers == null) {
      record.layers = new ArrayDeque<>(2);
    }
    record.layers.add(layer);
    record.confirmedLayers += layer.confirmed ? 1 : 0;
    layer.record = record;
    if (first || layer.confirmed) {
      // What only the storage holds must be made stale too.
      records.unread(record);
      records.store(record);
    }
    if (layer.confirmed) {
      records.revise();
    }
    record.tell(watcher -> watcher.onLayerAdded(record, layer));
  }

  public void confirm(Layer<A> layer) {
    KeyRecord<A> record = layer.record;
    layer.confirmed = true;
    if (record != null) {
      record.confirmedLayers++;
      // Readers see it even if it has to wait above an open one.
      records.revise();
      foldConfirmed(record);
    }
  }

  /** Takes the layer back. If the server may have applied it all the same, its key is stale. */
  public void remove(Layer<A> layer, boolean fateUnknown) {
    KeyRecord<A> record = layer.record;
    if (record != null) {
      unlink(record, layer);
      record.tell(watcher -> watcher.onLayerRemoved(record));
      if (fateUnknown) {
        records.invalidate(record);
      }
      foldConfirmed(record);
    }
  }

  private void foldConfirmed(KeyRecord<A> record) {
    while (record.layers != null && record.layers.getFirst().confirmed) {
      Layer<A> bottom = record.layers.getFirst();
      unlink(record, bottom);
      records.amend(record, bottom);
    }
    records.store(record);
    records.index.retireIfUnused(record);
  }

  private void unlink(KeyRecord<A> record, Layer<A> layer) {
    layer.record = null;
    record.confirmedLayers -= layer.confirmed ? 1 : 0;
    if (record.layers != null && record.layers.remove(layer) && record.layers.isEmpty()) {
      record.layers = null;
    }
  }

  /** Forgets the record's layers, and returns them. Their commits go on, and change nothing. */
  public List<Layer<A>> drop(KeyRecord<A> record) {
    List<Layer<A>> dropped = record.layers();
    dropped.forEach(layer -> layer.record = null);
    record.layers = null;
    record.confirmedLayers = 0;
    return dropped;
  }

  /** Returns the value with the confirmed layers that still wait above an open one. */
  public Value<A> confirmed(KeyRecord<A> record, Value<A> value) {
    return confirmed(record, value, layer -> true);
  }

  public Value<A> confirmed(KeyRecord<A> record, Value<A> value, Predicate<Layer<A>> applies) {
    if (record.confirmedLayers == 0) {
      return value;
    }
    List<Layer<A>> waiting = record.layers();
    waiting.removeIf(layer -> !layer.confirmed || !applies.test(layer));
    return waiting.isEmpty()
        ? value
        : value.withData(Layer.applyAll(waiting, value.raw, records.monitor));
  }
}
