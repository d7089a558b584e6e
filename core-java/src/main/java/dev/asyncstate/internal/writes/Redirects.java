package dev.asyncstate.internal.writes;

import dev.asyncstate.Outbox;
import dev.asyncstate.Subscription;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.KeyRecord.Redirect;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.keyed.BoundSources;
import dev.asyncstate.internal.keyed.Viewer;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.support.Check;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The temporary keys that one mutation makes in one source. A key's record says what has become of
 * it: its write is open, and runs wait; it has a real key, to which bound sources move; or it was
 * not created. Call outside any lock.
 *
 * @param <R> the mutation's reply
 * @param <K> the source's arguments
 */
final class Redirects<R extends @Nullable Object, K extends @Nullable Object> {
  private static final int MAX_ENDED = 1_000;

  private final Machine<K, ?> machine;
  private final Records<K, ?> records;
  private final Function<? super R, ? extends K> realKey;

  /** Oldest first. Guarded by the lock. */
  private final ArrayDeque<Creation> ended = new ArrayDeque<>(0);

  /** A race only makes a second one. */
  private volatile @Nullable Absent absent;

  Redirects(Machine<K, ?> machine, Function<? super R, ? extends K> realKey) {
    this.machine = machine;
    this.records = machine.monitor.compute(() -> Viewer.of(machine).records);
    this.realKey = realKey;
  }

  private static Throwable notCreated(@Nullable Throwable cause) {
    return new NoSuchElementException("The write that was to create this key has ended without it")
        .initCause(cause);
  }

  /**
   * The writes that wait in an outbox for their user or their mutation. They have no run to tell if
   * they are discarded or cannot be stored. Acts in the outbox's turns.
   */
  private final class Absent {
    final OutboxQueue outbox;
    private final Map<String, Creation> byWrite = new LinkedHashMap<>();
    private @Nullable Subscription watching;

    Absent(OutboxQueue outbox) {
      this.outbox = outbox;
    }

    void add(String writeKey, Creation creation) {
      byWrite.put(writeKey, creation);
      if (watching == null) {
        watching = outbox.writes().subscribe(unused -> outbox.inTurn(this::review));
      } else if (!outbox.holds(writeKey)) {
        review();
      }
    }

    private void review() {
      Map<String, Creation> gone = new LinkedHashMap<>(byWrite);
      for (Outbox.Write write : outbox.writes().getState()) {
        if (((QueuedWrite) write).status != Outbox.Status.FAILED) {
          gone.remove(write.getIdempotencyKey());
        }
      }
      machine.monitor.transact(
          () -> {
            gone.values().forEach(Creation::abandon);
            byWrite.values().removeIf(creation -> creation.own() == null);
          });
      byWrite.keySet().removeAll(gone.keySet());
      if (byWrite.isEmpty() && watching != null) {
        watching.close();
        watching = null;
      }
    }
  }

  /** One write's claim on its temporary key. */
  final class Creation {
    private final K temporary;
    private final Object id;
    private final Map<String, Object> payload;

    // Guarded by the lock.
    private @Nullable KeyRecord<K> record;
    private boolean over;
    private boolean keepsItsKey;

    Creation(K temporary, Object id, Map<String, Object> payload) {
      this.temporary = temporary;
      this.id = id;
      this.payload = payload;
    }

    /** Call under the lock. It takes over the runs that waited for an earlier write. */
    void open(KeyRecord<K> found) {
      Redirect<K> redirect = found.redirect != null ? found.redirect : new Redirect<>();
      redirect.write = this;
      redirect.to = null;
      redirect.error = null;
      found.redirect = redirect;
      record = found;
      machine.monitor.later(BoundSources.onRedirect(machine, found, /* opens= */ true));
    }

    void confirm(R reply, Changes changes) {
      try {
        K real = Check.notNull(realKey.apply(reply), "The real key of redirects");
        if (id.equals(records.index.idOf(real, payload))) {
          end(changes, redirect -> keepsItsKey = true);
          return;
        }
        Throwable moved =
            new NoSuchElementException(
                "The temporary key "
                    + temporary
                    + " has become "
                    + real
                    + ": run with that, or use of, which follows it");
        end(
            changes,
            redirect -> {
              redirect.to = real;
              redirect.error = moved;
            });
      } catch (Throwable badKey) {
        changes.afterwards(() -> machine.options.environment.report(badKey));
        fail(badKey, changes);
      }
    }

    /** The cause is null if the write was given up. */
    void fail(@Nullable Throwable cause, Changes changes) {
      Throwable error = notCreated(cause);
      end(changes, redirect -> redirect.error = error);
    }

    /** The write stays in its outbox, so runs go on waiting for it. */
    void putOff(OutboxQueue outbox, String writeKey, Changes changes) {
      end(changes, redirect -> {});
      Absent known = absent;
      Absent others = known != null && known.outbox == outbox ? known : new Absent(outbox);
      absent = others;
      changes.afterwards(() -> outbox.inTurn(() -> others.add(writeKey, this)));
    }

    /** Call under the lock. */
    private void abandon() {
      Redirect<K> redirect = own();
      if (redirect != null && redirect.error == null) {
        redirect.error = notCreated(null);
        wake(redirect);
      }
    }

    private void end(Changes changes, Consumer<Redirect<K>> how) {
      changes.add(
          records,
          () -> {
            Redirect<K> redirect = own();
            if (redirect == null || over) {
              return;
            }
            over = true;
            how.accept(redirect);
            remember();
            // After the lists have their real row, so that a placeholder finds it.
            changes.afterwards(
                BoundSources.onRedirect(
                    machine, Objects.requireNonNull(record), /* opens= */ false));
            changes.afterwards(() -> machine.monitor.transact(() -> wake(redirect)));
          });
    }

    /** The record is let go only after those who waited have made their call for it. */
    private void wake(Redirect<K> redirect) {
      if (keepsItsKey && own() != null) {
        Objects.requireNonNull(record).redirect = null;
      }
      redirect.waiting.snapshot().forEach(Runnable::run);
      records.index.retireIfUnused(record);
    }

    private @Nullable Redirect<K> own() {
      Redirect<K> redirect = record == null ? null : record.redirect;
      return redirect != null && redirect.write == this ? redirect : null;
    }

    private void remember() {
      ended.add(this);
      if (ended.size() > MAX_ENDED) {
        Creation oldest = ended.remove();
        Redirect<K> redirect = oldest.own();
        if (redirect != null && redirect.waiting.size() == 0) {
          oldest.release();
        }
      }
    }

    /** Makes it a key like any other. */
    private void release() {
      Objects.requireNonNull(record).redirect = null;
      records.index.retireIfUnused(record);
    }
  }
}
