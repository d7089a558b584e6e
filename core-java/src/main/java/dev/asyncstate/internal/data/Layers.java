package dev.asyncstate.internal.data;

import dev.asyncstate.internal.support.Roster;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The rules for writes that show before they are confirmed. Call inside a transaction.
 *
 * <p>A key's layers keep the order in which they were written. A confirmed one is folded into the
 * entry only when none below it is still open, so replies may come in any order. An open layer over
 * every key stands among the layers of each record, also of those that are made later.
 */
public final class Layers<A extends @Nullable Object> {
  private final Records<A, ?> records;
  private final Roster<Layer<A>> overEveryKey = new Roster<>();

  /** The records whose layers have other changes than their sources show. */
  private final Set<KeyRecord<A>> altered = new LinkedHashSet<>();

  public final Guesses<A> guesses;
  final UnreadWrites<A> unreadWrites = new UnreadWrites<>();

  private long shownCount;

  Layers(Records<A, ?> records) {
    this.records = records;
    this.guesses = new Guesses<>(records);
  }

  public void add(KeyRecord<A> record, Layer<A> layer) {
    layer.shownAt = ++shownCount;
    layer.record = record;
    show(record, layer);
  }

  /** Adds the layer of a write that had another key, below those of later writes. */
  public void addInPlaceOf(Layer<A> earlier, KeyRecord<A> record, Layer<A> layer) {
    layer.shownAt = earlier.shownAt;
    layer.record = record;
    show(record, layer);
  }

  public void addToEveryKey(Layer<A> layer) {
    layer.shownAt = ++shownCount;
    layer.inEveryKey = overEveryKey.add(layer);
    if (!layer.durable && records.backing != null) {
      records.backing.invalidateUnread();
    }
    records.index.all().forEach(record -> show(record, layer));
  }

  void onNewRecord(KeyRecord<A> record) {
    if (overEveryKey.size() > 0) {
      overEveryKey.snapshot().forEach(layer -> link(record, layer));
    }
  }

  private void show(KeyRecord<A> record, Layer<A> layer) {
    link(record, layer);
    if ((!layer.durable && record.fragileLayers == 1) || layer.confirmed) {
      // What only the storage holds must be made stale too.
      records.unread(record);
      records.store(record);
    }
    if (layer.confirmed) {
      records.revise();
    }
    if (Objects.requireNonNull(record.layers).getLast() == layer) {
      record.tell(watcher -> watcher.onLayerAdded(record, layer));
    } else {
      record.tell(watcher -> watcher.onLayerRemoved(record));
    }
  }

  /** Returns the records that have this layer, which is none once it has ended or been cleared. */
  List<KeyRecord<A>> recordsOf(Layer<A> layer) {
    if (layer.inEveryKey != null) {
      return records.index.all();
    }
    return layer.record == null ? Collections.emptyList() : Collections.singletonList(layer.record);
  }

  /**
   * Gives the layer another change. Follow with {@link #showAltered}, so that several show as one.
   */
  public void alter(Layer<A> layer, UnaryOperator<@Nullable Object> change) {
    layer.change = change;
    altered.addAll(recordsOf(layer));
  }

  public void showAltered() {
    List<KeyRecord<A>> due = new ArrayList<>(altered);
    altered.clear();
    due.forEach(record -> record.tell(watcher -> watcher.onLayerRemoved(record)));
  }

  public void confirm(Layer<A> layer) {
    List<KeyRecord<A>> targets = recordsOf(layer);
    if (layer.confirmed) {
      return;
    }
    layer.confirmed = true;
    layer.confirmedAt = records.nextOrder();
    boolean everyKey = leaveEveryKey(layer);
    if (everyKey && records.backing != null && records.backing.holdsUnread()) {
      unreadWrites.add(layer);
      records.backing.invalidateUnread();
    }
    Records.WriteThrough<A> truth = records.truth;
    targets.forEach(record -> record.confirmedLayers++);
    // Readers see it even if it has to wait above an open one.
    records.revise();
    targets.forEach(this::foldConfirmed);
    for (KeyRecord<A> record : targets) {
      // The open layer that it waits above may outlast the process.
      if (truth != null && record.layers != null && record.layers.contains(layer)) {
        truth.amend(record, layer);
      }
    }
    if (everyKey && truth != null) {
      truth.onEveryKey(layer);
    }
    guesses.end(layer);
  }

  /** Takes the layer back. If the server may have applied it all the same, its keys are stale. */
  public void remove(Layer<A> layer, boolean fateUnknown) {
    if (layer.confirmed) {
      return;
    }
    List<KeyRecord<A>> targets = recordsOf(layer);
    boolean everyKey = leaveEveryKey(layer);
    targets.forEach(record -> unlink(record, layer));
    targets.forEach(record -> record.tell(watcher -> watcher.onLayerRemoved(record)));
    if (fateUnknown && everyKey) {
      records.invalidateAll();
    } else if (fateUnknown) {
      targets.forEach(records::invalidate);
    }
    targets.forEach(this::foldConfirmed);
    guesses.end(layer);
  }

  private boolean leaveEveryKey(Layer<A> layer) {
    boolean was = Roster.Slot.leave(layer.inEveryKey);
    layer.inEveryKey = null;
    return was;
  }

  private void foldConfirmed(KeyRecord<A> record) {
    boolean hidesNewer = false;
    while (record.layers != null && record.layers.getFirst().confirmed) {
      Layer<A> bottom = record.layers.getFirst();
      hidesNewer |= isOlderThanValue(bottom, record);
      unlink(record, bottom);
      records.amend(record, bottom);
    }
    if (hidesNewer) {
      records.invalidate(record);
    }
    records.store(record);
    records.index.retireIfUnused(record);
  }

  /**
   * A layer that has waited above an open one goes over a value that was read after it, and may so
   * undo a later change by someone else.
   */
  private boolean isOlderThanValue(Layer<A> layer, KeyRecord<A> record) {
    return record.order > layer.confirmedAt
        || record.findCall(call -> call.order > layer.confirmedAt) != null;
  }

  private void link(KeyRecord<A> record, Layer<A> layer) {
    if (record.layers == null) {
      record.layers = new ArrayDeque<>(2);
    }
    ArrayDeque<Layer<A>> layers = record.layers;
    if (layers.isEmpty() || layers.getLast().shownAt < layer.shownAt) {
      layers.add(layer);
    } else {
      List<Layer<A>> all = record.layers();
      all.add(layer);
      all.sort(Comparator.comparingLong(each -> each.shownAt));
      record.layers = new ArrayDeque<>(all);
    }
    count(record, layer, 1);
  }

  private void unlink(KeyRecord<A> record, Layer<A> layer) {
    layer.record = null;
    if (record.layers != null && record.layers.remove(layer)) {
      count(record, layer, -1);
      record.layers = record.layers == null || record.layers.isEmpty() ? null : record.layers;
    }
  }

  private void count(KeyRecord<A> record, Layer<A> layer, int change) {
    record.confirmedLayers += layer.confirmed ? change : 0;
    record.ownLayers += layer.everyKey == null ? change : 0;
    record.fragileLayers += layer.durable ? 0 : change;
  }

  /** Forgets the record's layers, and returns them. Their commits go on, and change nothing. */
  public List<Layer<A>> drop(KeyRecord<A> record) {
    List<Layer<A>> dropped = record.layers();
    dropped.forEach(layer -> layer.record = null);
    record.layers = null;
    record.confirmedLayers = 0;
    record.ownLayers = 0;
    record.fragileLayers = 0;
    return dropped;
  }

  /** Forgets all that is not one record's. */
  public void clear() {
    overEveryKey.snapshot().forEach(this::leaveEveryKey);
    unreadWrites.clear();
    guesses.clear();
  }

  boolean coverEveryKey() {
    return overEveryKey.size() > 0;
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
        : value.withData(Layer.applyAll(waiting, value, records.monitor));
  }
}
