package dev.asyncstate.internal.data;

import dev.asyncstate.CacheEvent;
import dev.asyncstate.internal.delivery.Closing;
import dev.asyncstate.internal.delivery.Mailbox;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.support.Roster;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The records of one cache, and the rules for their confirmed values.
 *
 * <p>Every way in (a reply, an emit, {@code put}, a snapshot, a restore) goes through {@link
 * #offer}. It asks {@link #mayReplace}, and then keeps, stores and shows the value in one
 * transaction. A confirmed write changes the value that stands, through {@link Layers}. Unless
 * noted, methods are called inside a transaction.
 */
public final class Records<A extends @Nullable Object, T extends @Nullable Object> {
  public final Monitor monitor;
  public final CacheOptions<A, T> options;
  public final RecordIndex<A> index;
  public final Layers<A> layers = new Layers<>(this);
  public final Mailbox<Change<A>> changes;

  /** Tells only that a listing may have changed. */
  public final Mailbox<Long> touched;

  public final AgeClock clock;

  // Guarded by the monitor.
  private final Roster<KeyRecord<A>> recency = new Roster<>();
  private final Roster<KeyRecord<A>> unread = new Roster<>();
  private long lastOrder;
  private long clearedAtMillis = Value.NEVER;

  // Of any key, since a record with nothing in it is let go. That errs on the side of a reload.
  private long invalidatedAtMillis = Value.NEVER;
  private long writtenAtMillis = Value.NEVER;

  /** Set once, before any key is used. */
  public @Nullable Backing<A> backing;

  /** Null with no source of truth. Set once, before any key is used. */
  public @Nullable WriteThrough<A> truth;

  /** Completes raw data that comes from the storage. Set once, before any key is used. */
  public UnaryOperator<@Nullable Object> revive = raw -> raw;

  /** Rises with every change to the entries. Also read without the lock. */
  private volatile long revision;

  public Records(Monitor monitor, CacheOptions<A, T> options, boolean stored) {
    this.monitor = monitor;
    this.options = options;
    this.index = new RecordIndex<>(monitor, options, stored, layers::onNewRecord);
    this.changes = new Mailbox<>(monitor);
    this.touched = new Mailbox<>(monitor);
    this.clock = new AgeClock(monitor);
  }

  public int size() {
    return recency.size();
  }

  /** Returns the records that have an entry, the least recently used first. */
  public List<KeyRecord<A>> filled() {
    return recency.snapshot();
  }

  public long revision() {
    return revision;
  }

  public boolean isFresh(@Nullable Entry<A> entry) {
    return entry != null && entry.nanosLeft(clock.now()) > 0;
  }

  /** Returns whether a run that the entry answers must still open its stream or query. */
  public boolean needsStream(Entry<A> entry) {
    return entry.isLive() || truth != null;
  }

  public void touch(KeyRecord<A> record) {
    if (recency.newest() != record) {
      record.inRecency = recency.moveToEnd(record.inRecency, record);
    }
  }

  // Making entries.

  /** Returns the next moment on a clock that orders calls and writes with no ties. */
  public long nextOrder() {
    return ++lastOrder;
  }

  /** Makes an entry of a value that has just been produced or written here. */
  public Entry<A> entry(Value<A> value, Entry.Origin origin, long order, long lifetimeNanos) {
    Entry<A> entry = new Entry<>(value, origin, options.key);
    entry.order = order;
    entry.lifetimeNanos = lifetimeNanos;
    entry.bornAt = lifetimeNanos == 0 ? 0 : clock.now();
    return entry;
  }

  /**
   * Makes an entry of a value from another time or place. A time ahead of ours counts as no age.
   */
  public Entry<A> aged(Value<A> value, Entry.Origin origin, long lifetimeNanos) {
    Entry<A> entry = entry(value, origin, 0, lifetimeNanos);
    long ageMillis =
        value.producedAtMillis >= monitor.millis() ? 0 : monitor.millis() - value.producedAtMillis;
    long age = ageMillis < 0 ? Long.MAX_VALUE : TimeUnit.MILLISECONDS.toNanos(ageMillis);
    entry.bornAt -= lifetimeNanos == Long.MAX_VALUE ? 0 : Math.min(age, lifetimeNanos);
    return entry;
  }

  // The one way in.

  private boolean mayReplace(KeyRecord<A> record, Entry<A> entry) {
    long producedAt = entry.producedAtMillis;
    Entry<A> known = record.entry;
    return options.keepsValues()
        && !isTooOld(entry)
        && switch (entry.origin) {
          case PRODUCED -> entry.order >= record.order && !predatesSnapshot(entry, known);
          case RESTORED -> producedAt >= record.producedAtMillis;
          // Within a millisecond only another snapshot yields, as the caller has ordered those.
          case HYDRATED ->
              producedAt > Math.max(clearedAtMillis, record.writtenAtMillis)
                  && (producedAt > record.producedAtMillis
                      || (producedAt == record.producedAtMillis
                          && known != null
                          && known.origin == Entry.Origin.HYDRATED));
          case WRITTEN -> false;
        };
  }

  /**
   * A snapshot's value has no order among calls. If it is valid it came after the last
   * invalidation, and a reply that is not was asked for before. A source of truth has the last word
   * all the same.
   */
  private boolean predatesSnapshot(Entry<A> reply, @Nullable Entry<A> known) {
    return reply.isInvalidated()
        && truth == null
        && known != null
        && known.origin == Entry.Origin.HYDRATED
        && !known.isInvalidated();
  }

  /** Makes the entry the key's value unless a newer one stands, and returns whether it did. */
  public boolean offer(KeyRecord<A> record, Entry<A> entry, @Nullable Object bringer) {
    if (!mayReplace(record, entry)) {
      return false;
    }
    record.order = Math.max(record.order, entry.order);
    record.producedAtMillis = entry.producedAtMillis;
    if (entry.origin == Entry.Origin.RESTORED) {
      revise();
      keep(record, entry);
    } else {
      if (entry.origin == Entry.Origin.PRODUCED) {
        outdateStored(record);
      } else {
        unread(record);
      }
      write(record, entry);
    }
    record.tell(watcher -> watcher.onValue(record, entry, bringer));
    return true;
  }

  /** Whatever the storage holds for the key is older than what is about to be written. */
  private void outdateStored(KeyRecord<A> record) {
    if (backing != null && backing.readsByKey()) {
      record.read = true;
    }
    Unread<A> notes = unread(record);
    if (notes != null) {
      notes.replaced = true;
    }
  }

  public void put(KeyRecord<A> record, Value<A> value, long lifetimeNanos) {
    offer(record, entry(value, Entry.Origin.PRODUCED, nextOrder(), lifetimeNanos), null);
    if (truth != null) {
      truth.put(record, value);
    }
  }

  public void hydrate(
      KeyRecord<A> record, Value<A> value, long lifetimeNanos, @Nullable Watcher<A> bringer) {
    Entry<A> entry = aged(value, Entry.Origin.HYDRATED, lifetimeNanos);
    long doubtedAt =
        record.entry == null ? Math.max(invalidatedAtMillis, writtenAtMillis) : invalidatedAtMillis;
    offer(record, value.producedAtMillis > doubtedAt ? entry : entry.invalidated(), bringer);
  }

  /** Makes a confirmed write part of the key's value, and of those that are on their way. */
  public void amend(KeyRecord<A> record, Layer<A> layer) {
    writtenAtMillis = monitor.millisNotBefore(writtenAtMillis);
    record.writtenAtMillis = monitor.millisNotBefore(record.writtenAtMillis);
    record.forEachCall(call -> call.missed.add(layer));
    Unread<A> notes = unread(record);
    if (notes != null) {
      notes.missed.add(layer);
    }
    Entry<A> evicted = record.evicted;
    if (evicted != null) {
      record.evicted = evicted.withData(layer.applyTo(evicted, monitor));
    }
    Entry<A> before = record.entry;
    if (before != null) {
      write(record, before.withData(layer.applyTo(before, monitor)));
    }
    record.tell(watcher -> watcher.onLayerFolded(record, layer, before));
    if (truth != null) {
      truth.amend(record, layer);
    }
  }

  /** Replaces the key's entry with one that was made from it, and is as old. */
  public void extend(KeyRecord<A> record, Entry<A> longer, Watcher<A> bringer) {
    if (record.entry == null) {
      outdateStored(record);
    }
    write(record, longer);
    record.tell(watcher -> watcher.onValue(record, longer, bringer));
  }

  private void write(KeyRecord<A> record, Entry<A> entry) {
    announce(CacheEvent.Type.WRITTEN, entry);
    record.entry = entry;
    store(record);
    keep(record, entry);
  }

  private void keep(KeyRecord<A> record, Entry<A> entry) {
    record.entry = entry;
    record.evicted = null;
    boolean wanted = record.isAwaited();
    // What was used meanwhile is more recent than what a restore brings unasked.
    if (entry.origin == Entry.Origin.RESTORED && record.inRecency == null && !wanted) {
      record.inRecency = recency.addFirst(record);
    } else {
      touch(record);
    }
    if (recency.size() > options.maximumSize) {
      evict(Objects.requireNonNull(recency.oldest()));
    }
  }

  private void evict(KeyRecord<A> record) {
    // With a read still to come, the storage could not be kept in step with the key.
    if (backing == null
        || options.tierBytes == 0
        || (record.unread != null && !record.unread.answered)) {
      discard(record);
      index.retireIfUnused(record);
      return;
    }
    announce(CacheEvent.Type.EVICTED, Objects.requireNonNull(record.entry));
    record.read = false;
    backing.demote(record);
    layers.unreadWrites.onDemoted(record.id);
    forget(record, /* demoted= */ true);
    index.retireIfUnused(record);
  }

  public boolean isTooOld(Value<A> value) {
    return options.discardAfterNanos != Long.MAX_VALUE
        && options.isTooOld(value.producedAtMillis, monitor.millis());
  }

  /** Leaves the record in the index, as the caller has just found it and goes on to use it. */
  public void discardIfTooOld(KeyRecord<A> record) {
    Entry<A> entry = record.entry;
    if (entry != null && isTooOld(entry)) {
      discard(record);
    }
  }

  private void discard(KeyRecord<A> record) {
    announce(CacheEvent.Type.EVICTED, Objects.requireNonNull(record.entry));
    if (backing != null) {
      backing.save(record, null);
    }
    forget(record, /* demoted= */ false);
  }

  private void forget(KeyRecord<A> record, boolean demoted) {
    record.evicted = record.entry;
    record.demoted = demoted;
    record.entry = null;
    Roster.Slot.leave(record.inRecency);
    record.inRecency = null;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the lock's holder writes.
  public void revise() {
    revision++;
    if (touched.subscriberCount() > 0) {
      touched.post(revision);
    }
  }

  private void announce(CacheEvent.Type type, Value<A> value) {
    revise();
    if (changes.subscriberCount() > 0) {
      changes.post(new Change<>(type, value));
    }
  }

  /** While a write is open the stored value is stale, since a crash would hide its fate. */
  public void store(KeyRecord<A> record) {
    Entry<A> entry = record.entry != null ? record.entry : record.inTier();
    if (entry != null) {
      store(record, entry);
    }
  }

  private void store(KeyRecord<A> record, Entry<A> entry) {
    if (backing != null) {
      backing.save(
          record,
          record.fragileLayers > 0 || record.confirmedLayers > 0
              ? layers.confirmed(record, entry).invalidated()
              : entry);
    }
  }

  /** Replaces the entry with one that has the same data. */
  public void restamp(KeyRecord<A> record, Entry<A> before, Entry<A> after) {
    record.entry = after;
    store(record);
    record.tell(watcher -> watcher.onRestamped(before, after));
  }

  // Calls.

  public void begin(KeyCall<A> call) {
    call.order = nextOrder();
    call.record.addCall(call);
  }

  /** With no cache, a value that shows must still keep loads from joining an older call. */
  public void outdateCalls(KeyRecord<A> record, Value<A> shown) {
    record.order =
        shown instanceof Entry<A> entry ? Math.max(record.order, entry.order) : nextOrder();
  }

  public void end(KeyCall<A> call) {
    call.record.removeCall(call);
    index.retireIfUnused(call.record);
  }

  // Invalidating.

  public void invalidate(KeyRecord<A> record) {
    invalidatedAtMillis = monitor.millisNotBefore(invalidatedAtMillis);
    record.forEachCall(call -> call.invalidated = true);
    Unread<A> notes = unread(record);
    if (notes != null) {
      notes.invalidated = true;
    }
    if (record.evicted != null) {
      record.evicted = record.evicted.invalidated();
      store(record);
    }
    Entry<A> entry = record.entry;
    if (entry != null && !entry.isInvalidated()) {
      if (entry.lifetimeNanos > 0) {
        announce(CacheEvent.Type.INVALIDATED, entry);
      }
      restamp(record, entry, entry.invalidated());
    }
    record.tell(watcher -> watcher.onInvalidated(record));
  }

  public void invalidateAll() {
    invalidatedAtMillis = monitor.millisNotBefore(invalidatedAtMillis);
    if (backing != null) {
      backing.invalidateUnread();
    }
    index.all().forEach(this::invalidate);
  }

  /** Leaves out the keys that nobody has asked for since a clear, so that those send no request. */
  public void invalidateLoaded() {
    for (KeyRecord<A> record : index.all()) {
      if (record.entry != null || record.hasCalls() || record.isInUse()) {
        invalidate(record);
      }
    }
  }

  /** Empties the cache and its storage. The caller resets all who show it, in this transaction. */
  public void clear() {
    clearedAtMillis = monitor.millisNotBefore(clearedAtMillis);
    layers.clear();
    if (truth != null) {
      truth.clear();
    }
    for (KeyRecord<A> record : index.all()) {
      layers.drop(record);
      if (truth != null) {
        truth.clear(record);
      }
      // A read that was asked for by key may be under way.
      if (record.unread != null && backing != null && backing.readsByKey()) {
        record.unread.replaced = true;
      }
      record.order = nextOrder();
      record.producedAtMillis = Value.NEVER;
      forget(record, /* demoted= */ false);
      record.evicted = null;
      record.redirect = null;
      index.retireIfUnused(record);
    }
    if (backing != null) {
      backing.erase();
    }
    announce(CacheEvent.Type.CLEARED, Value.none());
  }

  /** Nobody will hear how the open writes end, so their keys are stale. */
  public void close() {
    layers.guesses.clear();
    if (backing != null && layers.coverEveryKey()) {
      backing.invalidateUnread();
    }
    for (KeyRecord<A> record : index.all()) {
      if (record.hasLayers()) {
        invalidate(record);
      }
    }
    if (backing != null) {
      backing.close();
    }
  }

  /**
   * Returns a future of the storage or the source of truth having every change so far. Call outside
   * the lock.
   */
  public CompletableFuture<@Nullable Void> flush() {
    if (backing != null) {
      return backing.flush();
    }
    return truth != null ? truth.flush() : CompletableFuture.<@Nullable Void>completedFuture(null);
  }

  /** Blocks for a {@link #flush}, within reason. Call outside the lock. */
  public void awaitFlush() {
    if (backing != null) {
      backing.awaitFlush();
    } else if (truth != null) {
      Closing.await(this::flush, "the source of truth", monitor.environment);
    }
  }

  // Reading the storage.

  /** Returns the notes for a value that may yet come from the storage, or null if none will. */
  public @Nullable Unread<A> unread(KeyRecord<A> record) {
    if (record.unread == null && !record.read && backing != null && backing.ask(record)) {
      record.unread = new Unread<>();
      record.unread.slot = unread.add(record);
    }
    return record.unread;
  }

  /** Takes what the storage holds for the key, under whatever has happened to the key meanwhile. */
  public void restore(KeyRecord<A> record, @Nullable Entry<A> decoded, boolean differsFromStored) {
    Entry<A> stored = decoded == null ? null : decoded.withData(revive.apply(decoded.raw));
    Unread<A> notes = record.unread;
    record.read = true;
    if (notes != null) {
      notes.answered = true;
    }
    if (stored != null && (notes == null || !notes.replaced)) {
      // What is stored may include writes that are still layers, and they must not apply twice.
      Entry<A> held = record.inTier();
      stored.storedKey = record.id;
      Value<A> value =
          held != null ? held : layers.unreadWrites.applyTo(record.id, stored, monitor);
      value = held != null || notes == null ? value : notes.missed.applyTo(value, monitor);
      value = notes != null && notes.invalidated ? value.invalidated() : value;
      boolean changed =
          differsFromStored
              || (value != stored && value != held)
              || record.entry != null
              || record.fragileLayers > 0;
      value = record.payload == null ? value : value.under(record.args, record.payload);
      Entry<A> entry =
          aged(value, Entry.Origin.RESTORED, (held != null ? held : stored).lifetimeNanos);
      entry.order = held != null ? held.order : 0;
      // First, as it may be evicted again at once.
      if (changed && mayReplace(record, entry)) {
        store(record, entry);
      }
      boolean wasFresh = isFresh(record.entry);
      boolean taken = offer(record, entry, null);
      // Those who trusted a snapshot's value learn only now that it is stale.
      if (taken && wasFresh && value.isInvalidated()) {
        record.tell(watcher -> watcher.onInvalidated(record));
      }
    }
    if (notes != null) {
      record.unread = null;
      Roster.Slot.leave(notes.slot);
      notes.waiting.snapshot().forEach(Runnable::run);
    }
    index.retireIfUnused(record);
  }

  /** The storage has handed over all that it will unasked. */
  public void endRestore() {
    announce(CacheEvent.Type.RESTORED, Value.none());
    if (backing == null || !backing.readsByKey()) {
      giveUpReads();
    }
  }

  /** Lets all go on who wait for the storage. */
  public void giveUpReads() {
    unread.snapshot().forEach(record -> restore(record, null, false));
  }

  /** A source of truth, as the records see it. Unless noted, call inside a transaction. */
  public interface WriteThrough<A extends @Nullable Object> {
    void put(KeyRecord<A> record, Value<A> value);

    /** A confirmed write has become part of the key's value. */
    void amend(KeyRecord<A> record, Layer<A> layer);

    /** Returns a future of the end of the writes so far, well or not. Call outside the lock. */
    CompletableFuture<@Nullable Void> flush();

    /** A write to every key is confirmed, and has reached the keys that have a record. */
    void onEveryKey(Layer<A> layer);

    /** Forgets what has yet to be written. */
    void clear();

    /** Does the same for one key. */
    void clear(KeyRecord<A> record);
  }
}
