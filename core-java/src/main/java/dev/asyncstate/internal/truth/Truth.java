package dev.asyncstate.internal.truth;

import dev.asyncstate.SourceOfTruth;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.Layer;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.keyed.Viewer;
import dev.asyncstate.internal.keyed.WatchingCall;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunKind;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.support.Deferred;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Ties the records of one family to the user's source of truth. Acts under their lock. */
public final class Truth<A extends @Nullable Object, T extends @Nullable Object>
    implements Records.WriteThrough<A> {
  public final SourceOfTruth<A, T> store;
  public final Records<A, T> records;
  private final Machine<A, T> root;

  /** The rows that have a write under way or waiting. */
  final Set<Row<A, T>> writing = new LinkedHashSet<>();

  final UnopenedRows<A> unopened = new UnopenedRows<>();

  public Truth(SourceOfTruth<A, T> store, Records<A, T> records, Machine<A, T> root) {
    this.store = store;
    this.records = records;
    this.root = root;
  }

  /**
   * Returns the stage that goes directly inside the keyed one.
   *
   * @param queues whether a run can wait for another to end
   */
  @SuppressWarnings("unchecked") // A family's truth has the types of its sources.
  public static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> stage(
      Stage<A, T> next, boolean queues) {
    return call -> {
      WatchingCall<A, T> watching = (WatchingCall<A, T>) call;
      Truth<A, T> truth =
          (Truth<A, T>) Objects.requireNonNull(Viewer.of(call.origin().machine).records.truth);
      return truth.rowOf(watching.record()).follow(watching, next, queues);
    };
  }

  @SuppressWarnings("unchecked") // All calls for a record come from one family.
  private @Nullable Row<A, T> find(KeyRecord<A> record) {
    return (Row<A, T>) record.findCall(call -> call instanceof Row);
  }

  private Row<A, T> rowOf(KeyRecord<A> record) {
    Row<A, T> row = find(record);
    if (row != null) {
      return row;
    }
    // The query outlives any one run, so its context gets a run of its own, which never starts.
    RunState<A, T> key = new RunState<>(root, RunKind.LOAD, Deferred.<A>cast(record.args));
    key.payload = record.payload;
    Row<A, T> opened = new Row<>(this, record, key);
    if (!unopened.isEmpty()) {
      opened.catchUp(unopened.count());
    }
    return opened;
  }

  @Override
  public void put(KeyRecord<A> record, Value<A> value) {
    rowOf(record).put(value);
  }

  @Override
  public void amend(KeyRecord<A> record, Layer<A> layer) {
    // A write with no key comes again, once it has one.
    if (record.payload != null) {
      rowOf(record).amend(layer);
    }
  }

  @Override
  public CompletableFuture<@Nullable Void> flush() {
    List<CompletableFuture<Boolean>> ends = new ArrayList<>();
    records.monitor.transact(
        () -> {
          for (Row<A, T> row : new ArrayList<>(writing)) {
            CompletableFuture<Boolean> end = new CompletableFuture<>();
            ends.add(end);
            row.flush(() -> records.monitor.later(() -> end.complete(true)));
          }
        });
    return CompletableFuture.allOf(ends.toArray(new CompletableFuture<?>[0]))
        .<@Nullable Void>thenApply(unused -> null);
  }

  @Override
  public void onEveryKey(Layer<A> layer) {
    unopened.add(layer);
  }

  @Override
  public void clear() {
    unopened.clear();
  }

  @Override
  public void clear(KeyRecord<A> record) {
    Row<A, T> row = find(record);
    if (row != null) {
      row.clear();
    }
  }
}
