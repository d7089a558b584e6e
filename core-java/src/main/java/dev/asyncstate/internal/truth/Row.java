package dev.asyncstate.internal.truth;

import dev.asyncstate.AbortReason;
import dev.asyncstate.SourceOfTruth;
import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.KeyCall;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.Layer;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.keyed.WatchingCall;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.machine.Work;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Errors;
import dev.asyncstate.internal.support.Roster;
import dev.asyncstate.internal.truth.WriteQueue.Write;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One key in the source of truth, for as long as it is followed or written. It either watches or
 * writes: the query is closed while writes wait, since what it gave might predate them, and is then
 * opened anew, so that a result follows each write. Guarded by the family's lock.
 */
final class Row<A extends @Nullable Object, T extends @Nullable Object> extends KeyCall<A> {
  final Records<A, T> records;
  private final Truth<A, T> truth;
  private final SourceOfTruth<A, T> store;
  private final RunState<A, T> key;
  private final Monitor monitor;
  private final Roster<Follower<A, T>> followers = new Roster<>();
  private final WriteQueue writes = new WriteQueue();
  private boolean writing;
  private @Nullable Query<A, T> query;

  /** Whether the open query has given a result. */
  private boolean known;

  /** That result, or null if the truth has no value. */
  private @Nullable Entry<A> current;

  /** Whether the next result only gives back a confirmed write, which has shown already. */
  boolean echoes;

  /** The reply that was written last, until the query's next result takes its age. */
  private @Nullable Entry<A> written;

  /** The order of the newest reply or put, which no older fetch may overwrite. */
  private long newest;

  /** Whether that is the value of a stream that has not completed. */
  private boolean newestIsLive;

  private long invalidations;

  /** How many of them had come before that reply. */
  private long writtenAfter;

  private long clears;

  Row(Truth<A, T> truth, KeyRecord<A> record, RunState<A, T> key) {
    super(record);
    this.truth = truth;
    this.records = truth.records;
    this.store = truth.store;
    this.monitor = records.monitor;
    this.key = key;
    records.begin(this);
  }

  // Watching.

  Work follow(WatchingCall<A, T> call, Stage<A, T> next, boolean queues) {
    Follower<A, T> follower = new Follower<>(this, call, next, queues);
    follower.slot = followers.add(follower);
    if (known) {
      monitor.next(
          () -> {
            if (known && follower.isOpening()) {
              follower.take(latestResult()).run();
            }
          });
    }
    proceed();
    return follower;
  }

  /** Returns the query's result, with what has become of it in the record since. */
  private @Nullable Entry<A> latestResult() {
    if (current == null) {
      return null;
    }
    Entry<A> entry = record.entry;
    if (entry != null) {
      return entry;
    }
    return record.evicted != null && record.evicted.isInvalidated()
        ? current.invalidated()
        : current;
  }

  /** Does what is due: the next write, opening the query, or leaving the record. */
  void proceed() {
    if (writing) {
      return;
    }
    if (writes.isEmpty()) {
      truth.writing.remove(this);
    }
    if (!writes.isEmpty() && !owesResult()) {
      closeQuery();
      writing = true;
      writes.take().begin.run();
    } else if (followers.size() == 0 && written == null) {
      closeQuery();
      if (!truth.unopened.isEmpty()) {
        monitor.later(truth.unopened.prepareClose(record.id));
      }
      records.end(this);
    } else if (query == null) {
      // With no follower too, or the cache would keep what a reply has just replaced.
      query = new Query<>(store, key, this::onResult, this::onQueryFailed);
    }
  }

  /** A stream that outruns the database would otherwise keep the query closed for good. */
  private boolean owesResult() {
    return written != null && followers.size() > 0 && writes.holdsOnlyStreamValues();
  }

  /** Runs the task once the writes so far are done. A result of the query follows. */
  void afterWrites(Runnable task) {
    enqueue(marker(task));
  }

  /** Like {@link #afterWrites}, and also if they are cleared. */
  void flush(Runnable task) {
    Write flush = marker(task);
    flush.isFlush = true;
    enqueue(flush);
  }

  private Write marker(Runnable task) {
    return new Write(
        () -> {
          task.run();
          endWrite();
        },
        task);
  }

  private void closeQuery() {
    known = false;
    if (query != null) {
      query.close();
      query = null;
    }
  }

  private void onResult(Value<A> result) {
    // A reply of null is a value, though the query cannot say so.
    boolean present = result.raw != null || (written != null && written.raw == null);
    Entry<A> entry = present ? dated(result) : null;
    known = true;
    current = entry;
    written = null;
    missed.clear();
    Entry<A> gone = record.entry;
    if (entry == null && gone != null && !gone.isInvalidated()) {
      records.restamp(record, gone, gone.invalidated());
    }
    List<Follower<A, T>> all = followers.snapshot();
    List<Runnable> reports = new ArrayList<>();
    all.forEach(follower -> reports.add(follower.take(entry)));
    if (entry != null) {
      records.offer(record, entry, all.isEmpty() ? null : all.get(all.size() - 1).call);
    }
    reports.forEach(Runnable::run);
    echoes = false;
    proceed();
  }

  /** Gives the result the age of the last fetch. Of unknown age, it is stale. */
  private Entry<A> dated(Value<A> result) {
    boolean doubted = countInvalidations() > writtenAfter;
    Entry<A> last = written;
    if (last == null) {
      last = record.newest();
      doubted = false;
    }
    if (last == null && current != null) {
      last = current.invalidated();
    }
    if (last == null || last.origin != Entry.Origin.PRODUCED) {
      last = records.entry(result, Entry.Origin.PRODUCED, 0, records.options.lifetimeNanos);
      doubted = true;
    }
    Entry<A> entry = (doubted ? last.invalidated() : last).withData(result.raw);
    entry.order = records.nextOrder();
    entry.reread = written == null;
    return entry;
  }

  private long countInvalidations() {
    invalidations += invalidated ? 1 : 0;
    invalidated = false;
    return invalidations;
  }

  private void onQueryFailed(Throwable error) {
    closeQuery();
    written = null;
    List<Follower<A, T>> all = followers.snapshot();
    all.forEach(follower -> follower.leave(AbortReason.REQUESTED));
    proceed();
    all.forEach(follower -> follower.call.onError(error));
  }

  // Writing.

  boolean isOvertaken(long itsOrder) {
    return itsOrder < newest;
  }

  /**
   * An overtaken stream will not send its value again, and the stream that overtook it may have had
   * yet to send the same change. So once only overtaken ones are left, the key is stale. A value is
   * doubted once, as each reload leaves only the overtaken streams for a moment.
   */
  void doubtAbandonedValue() {
    if (newestIsLive
        && followers.find(Follower::holdsLostValue) != null
        && followers.find(Follower::fetchesNewest) == null) {
      newestIsLive = false;
      followers.snapshot().forEach(Follower::forgetLostValue);
      records.invalidate(record);
    }
  }

  /**
   * Writes the reply unless it was overtaken. The callback gets the write's error, if any.
   *
   * @param stream the stream that gave it, if that is still open
   */
  void reply(
      Value<A> reply, long itsOrder, @Nullable Object stream, Consumer<@Nullable Throwable> done) {
    if (isOvertaken(itsOrder)) {
      afterWrites(() -> done.accept(null));
      return;
    }
    newest = itsOrder;
    long seen = countInvalidations();
    long itsClears = clears;
    boolean live = stream != null;
    newestIsLive = live;
    Value<A> value = records.layers.confirmed(record, reply);
    Runnable begin =
        () ->
            monitor.later(
                () -> {
                  long lifetime = records.options.lifetimeOf(value, monitor.environment);
                  send(
                      value,
                      error -> {
                        if (error == null && itsClears == clears) {
                          written =
                              records.aged(value, Entry.Origin.PRODUCED, lifetime).asLive(live);
                          writtenAfter = seen;
                        }
                        done.accept(error);
                      });
                });
    Write write = new Write(begin, () -> done.accept(overflow()));
    write.stream = stream;
    enqueue(write);
  }

  /** The stream whose value had this order is complete, so a later run need not open it. */
  void completeStream(long itsOrder) {
    newestIsLive &= itsOrder != newest;
    afterWrites(
        () -> {
          Entry<A> entry = record.entry;
          if (itsOrder == newest && written != null) {
            written = written.asLive(false);
          } else if (itsOrder == newest && entry != null) {
            records.restamp(record, entry, entry.asLive(false));
          }
        });
  }

  void put(Value<A> value) {
    newest = records.nextOrder();
    newestIsLive = false;
    enqueueChange(
        () -> {
          written = null;
          monitor.later(() -> send(value, this::doubtIfLost));
        });
  }

  /** Changes what the truth holds by then, so that the app's own changes to it are kept. */
  void amend(Layer<A> layer) {
    echoes = true;
    // The confirmed layers above it are in the truth already, and it must not undo them.
    List<Layer<A>> layers = new ArrayList<>(record.layers());
    layers.subList(0, layers.indexOf(layer) + 1).clear();
    layers.removeIf(above -> !above.confirmed);
    layers.add(0, layer);
    enqueueChange(() -> change(layers));
  }

  /** Applies the writes to every key that were confirmed while the key was not open. */
  void catchUp(long upTo) {
    enqueueChange(
        () ->
            monitor.later(
                () -> {
                  long seen = truth.unopened.seenBy(record.id);
                  monitor.transact(() -> change(truth.unopened.between(seen, upTo)));
                }));
  }

  private void change(List<Layer<A>> layers) {
    if (layers.isEmpty()) {
      endWrite();
      return;
    }
    long itsClears = clears;
    query =
        new Query<>(
            store,
            key,
            result -> {
              closeQuery();
              if (result.raw == null || itsClears != clears) {
                endWrite();
              } else {
                Value<A> changed = result.withData(Layer.applyAll(layers, result, monitor));
                monitor.later(() -> send(changed, this::doubtIfLost));
              }
            },
            error -> {
              closeQuery();
              doubtIfLost(error);
              endWrite();
            });
  }

  void clear() {
    clears++;
    writes.keepOnlyFlushes();
    written = null;
    current = null;
  }

  private void enqueueChange(Runnable begin) {
    enqueue(new Write(begin, () -> doubtIfLost(overflow())));
  }

  private void enqueue(Write write) {
    truth.writing.add(this);
    Write dropped = writes.add(write);
    if (dropped != null) {
      dropped.skip.run();
    }
    proceed();
  }

  private static Throwable overflow() {
    return new IllegalStateException(
        "A write to the source of truth was dropped, as "
            + WriteQueue.LIMIT
            + " later ones wait for the same key");
  }

  /** Call outside the lock. */
  private void send(Value<A> value, Consumer<@Nullable Throwable> done) {
    Consumer<@Nullable Throwable> end =
        error ->
            monitor.transact(
                () -> {
                  done.accept(error == null ? null : Errors.unwrap(error));
                  endWrite();
                });
    try {
      Check.notNull(
              store.write(new WrittenKey<>(key.getArgs(), key.payload()), value.<T>get()),
              "The CompletionStage of a source of truth's write")
          .<Boolean>handle(
              (ignored, error) -> {
                end.accept(error);
                return true;
              });
    } catch (Throwable error) {
      end.accept(error);
    }
  }

  private void endWrite() {
    writing = false;
    proceed();
  }

  /** The truth lacks a write that the server has, so only a fetch can put it right. */
  private void doubtIfLost(@Nullable Throwable error) {
    if (error != null) {
      monitor.later(() -> monitor.environment.report(error));
      records.invalidate(record);
    }
  }
}
