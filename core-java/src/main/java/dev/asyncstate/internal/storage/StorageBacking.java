package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.data.Backing;
import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.support.OptionalMethods;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a cache's records in a {@link Storage}: as a mirror, which is restored once, or as a second
 * tier, which is read a key at a time. Either way changes are written behind.
 */
public final class StorageBacking<A extends @Nullable Object, T extends @Nullable Object>
    implements Backing<A>, StorageUser {
  public final Records<A, T> records;
  public final Storage storage;
  public final Environment environment;
  public final Attempts attempts;
  public final WriteBehind<A> writer;
  private final Monitor monitor;
  private final EntryCodec<A, T> codec;
  private final boolean keyed;
  private final @Nullable TierBound tier;
  private final Agenda<A, T> agenda;
  private final Worker worker;
  private final CompletableFuture<@Nullable Void> restored = new CompletableFuture<>();

  // Written under the monitor.
  private volatile boolean restoring = true;
  private volatile boolean invalidated;
  private volatile boolean closed;
  private volatile boolean eraseRefused;
  private boolean erased;
  private boolean handingOver;
  private long staleUpToMillis = Long.MIN_VALUE;
  private @Nullable CompletableFuture<@Nullable Void> lastFlush;

  /** Call outside the lock. */
  public StorageBacking(Records<A, T> records, Storage storage, Codec<T> codec) {
    this.records = records;
    this.monitor = records.monitor;
    this.environment = monitor.environment;
    this.storage = storage;
    this.attempts = new Attempts(environment);
    this.codec = new EntryCodec<>(records.options, codec, SizeLimit.of(storage), environment);
    this.keyed = OptionalMethods.ask(storage::readsByKey, false);
    this.tier =
        records.options.tierBytes == 0
            ? null
            : new TierBound(storage, records.options, environment);
    this.writer = new WriteBehind<>(storage, this.codec, tier, attempts);
    Sweep restore = keyed ? new KeyedRestore<>(this) : new WholeRestore<>(this);
    this.agenda = new Agenda<>(this, writer, tier, tier != null ? tier : restore);
    this.worker = new Worker(records.options.storageExecutor, environment, attempts, agenda);
    records.index.onAmbiguous =
        text -> records.index.prepareById(text, record -> save(record, null)).run();
  }

  /**
   * Only reports another cache, as a screen's successor may well be built just before the screen's
   * own source is closed. Call outside the lock.
   */
  public void claimStorage() {
    if (!StorageUsers.add(this).isEmpty()) {
      environment.report(
          new IllegalStateException(
              "Another open source uses this storage, so their entries will mix:"
                  + " give each source its own, or close the other first"));
    }
  }

  @Override
  public Storage storage() {
    return storage;
  }

  /** Begins to read the storage. Call outside the lock. */
  public void start() {
    worker.wake();
  }

  @Override
  public boolean holdsUnread() {
    return tier != null || restoring;
  }

  @Override
  public boolean isOpen() {
    return !closed;
  }

  // Reading. The worker calls these, and those that take a record inside a transaction.

  @Override
  public boolean readsByKey() {
    return keyed;
  }

  @Override
  public boolean ask(KeyRecord<A> record) {
    if (!keyed) {
      return restoring;
    }
    if ((tier == null && !restoring) || (closed && !invalidated)) {
      return false;
    }
    String key = (String) record.id;
    // Taken now: a change that follows is no stored value, and must be weighed against one.
    Read<A> pending = writer.pending(key);
    boolean open = !closed;
    agenda.addRead(
        key,
        () -> {
          Read<A> read = pending != null ? pending : read(key);
          return monitor.prepare(() -> handOverIfAwaited(record, read, open));
        });
    monitor.later(worker::wake);
    return true;
  }

  private void handOverIfAwaited(KeyRecord<A> record, Read<A> read, boolean askedWhileOpen) {
    if (record.unread != null) {
      if (!askedWhileOpen) {
        // Nothing that happened to the key after the close may reach the storage.
        record.unread.missed.clear();
      }
      handOver(record, read);
    }
  }

  private Read<A> read(String key) {
    StoredEntry stored =
        attempts.<@Nullable StoredEntry>get(
            "read " + Attempts.entry(key), () -> storage.read(key), null);
    return stored == null ? Read.<A>nothing() : decode(stored);
  }

  public Read<A> decode(StoredEntry stored) {
    return attempts.get(
        "decode " + Attempts.entry(stored.getKey()), () -> codec.decode(stored), Read.<A>nothing());
  }

  void readStaleMark() {
    if (keyed) {
      attempts.to(
          "read the storage",
          () -> {
            StoredEntry mark = storage.read(StaleMark.KEY);
            if (mark != null) {
              noteStaleMark(mark);
            }
          });
    }
  }

  void noteStaleMark(StoredEntry mark) {
    monitor.transact(
        () ->
            staleUpToMillis =
                erased ? staleUpToMillis : Math.max(staleUpToMillis, mark.getSavedAtMillis()));
  }

  /**
   * Returns whether the restore should bring the key's entry, which it deletes if there is no room.
   */
  boolean wantsOrDeletes(KeyRecord<A> record) {
    boolean full = records.size() >= records.options.maximumSize;
    return !erased && !record.read && !(full && deleteIfUntouched(record));
  }

  boolean deleteIfUntouched(KeyRecord<A> record) {
    boolean untouched = record.entry == null && record.unread == null;
    if (untouched) {
      writer.save((String) record.id, null);
    }
    return untouched;
  }

  public void handOver(KeyRecord<A> record, Read<A> read) {
    Entry<A> entry = erased && !keyed ? null : read.entry;
    boolean differs = read.differsFromStored;
    if (entry != null && !entry.isInvalidated()) {
      // The wall clock went back, so the age is unknown, and stays so when the clock catches up.
      boolean fromTheFuture =
          entry.lifetimeNanos != Long.MAX_VALUE && entry.producedAtMillis > monitor.millis();
      differs |= fromTheFuture || invalidated;
      entry =
          fromTheFuture || invalidated || entry.producedAtMillis <= staleUpToMillis
              ? entry.invalidated()
              : entry;
    }
    handingOver = true;
    if (entry == null && differs && record.entry == null) {
      save(record, null);
    }
    records.restore(record, entry, differs);
    handingOver = false;
  }

  boolean restoreChangesEntries() {
    return restoring && invalidated;
  }

  void finishRestore() {
    monitor.transact(
        () -> {
          restoring = false;
          records.endRestore();
        });
    restored.complete(null);
  }

  /** Returns the effects. */
  Runnable giveUpReads(Runnable forgetRequests) {
    return monitor.prepare(
        () -> {
          forgetRequests.run();
          records.giveUpReads();
        });
  }

  // Writing.

  /** What happened before the close to a key that was still unread is stored as it is read. */
  @Override
  public void save(KeyRecord<A> record, @Nullable Entry<A> entry) {
    if (!closed || handingOver) {
      String key = (String) record.id;
      writer.save(key, records.index.isAmbiguous(key) ? null : entry);
      monitor.later(worker::wake);
    }
  }

  @Override
  public void demote(KeyRecord<A> record) {
    writer.demote((String) record.id);
  }

  @Override
  public void invalidateUnread() {
    if (closed) {
      return;
    }
    if (tier == null) {
      invalidated = restoring;
    } else {
      staleUpToMillis = Math.max(staleUpToMillis, Math.max(monitor.millis(), tier.newestMillis));
      writer.markStale(staleUpToMillis);
      monitor.later(worker::wake);
    }
  }

  @Override
  public void erase() {
    erased = true;
    invalidated = false;
    staleUpToMillis = Long.MIN_VALUE;
    if (closed) {
      eraseRefused = true;
    } else {
      writer.erase();
      monitor.later(worker::wake);
    }
  }

  @Override
  public void close() {
    closed = true;
  }

  @Override
  public CompletableFuture<@Nullable Void> whenRestored() {
    return restored.<@Nullable Void>thenApply(unused -> null);
  }

  /**
   * After a close it flushes once: failed changes are not tried again, as a successor may have the
   * storage.
   */
  @Override
  public CompletableFuture<@Nullable Void> flush() {
    CompletableFuture<@Nullable Void> flush = new CompletableFuture<>();
    if (eraseRefused) {
      flush.completeExceptionally(
          new IllegalStateException(
              "The source was closed, so clear left its storage alone: clear before closing, or call clear on the Storage"));
      return flush;
    }
    CompletableFuture<@Nullable Void> chosen =
        monitor.compute(
            () -> {
              if (lastFlush != null) {
                return lastFlush;
              }
              lastFlush = closed ? flush : null;
              agenda.addFlush(flush);
              monitor.later(worker::wake);
              return flush;
            });
    return closed ? chosen.<@Nullable Void>thenApply(unused -> null) : chosen;
  }

  @Override
  public void awaitFlush() {
    if (!worker.await(this::flush) && closed) {
      agenda.abandoned = true;
    }
  }
}
