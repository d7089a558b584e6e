package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.data.Backing;
import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a cache's records in a {@link Storage}: it restores them once, and then writes behind them.
 */
public final class StorageBacking<A extends @Nullable Object, T extends @Nullable Object>
    implements Backing<A> {
  private final Records<A, T> records;
  private final Monitor monitor;
  public final Storage storage;
  private final WriteBehind<A> writer;
  private final CompletableFuture<@Nullable Void> restored = new CompletableFuture<>();

  // Guarded by the monitor.
  private boolean reading = true;
  private boolean erased;
  private boolean invalidated;
  private boolean merging;

  /** Also read without the lock. */
  private volatile boolean closed;

  private volatile boolean eraseRefused;

  public StorageBacking(Records<A, T> records, Storage storage, Codec<T> codec) {
    this.records = records;
    this.monitor = records.monitor;
    this.storage = storage;
    this.writer =
        new WriteBehind<>(
            storage,
            new EntryCodec<A, T>(codec),
            records.options.storageExecutor,
            monitor.environment);
  }

  /** Begins to read the storage. Call outside the lock. */
  public void start() {
    StorageUsers.add(this, monitor.environment);
    writer.read(this::merge, this::finish);
  }

  boolean isOpen() {
    return !closed;
  }

  /** Takes the stored entries, newest first, and returns the effects that this has. */
  private List<Runnable> merge(Map<String, Entry<A>> stored) {
    List<Runnable> effects = new ArrayList<>();
    stored.forEach(
        (key, entry) ->
            effects.add(records.index.prepareById(key, record -> mergeEntry(record, entry))));
    return effects;
  }

  private void mergeEntry(KeyRecord<A> record, Entry<A> stored) {
    if (erased) {
      return;
    }
    merging = true;
    boolean untouched = record.entry == null && record.unread == null;
    if (untouched && records.size() >= records.options.maximumSize) {
      save(record, null);
    } else {
      // The wall clock went back, so the age is unknown, and stays so when the clock catches up.
      boolean fromTheFuture =
          stored.lifetimeNanos != Long.MAX_VALUE && stored.producedAtMillis > monitor.millis();
      if (invalidated || fromTheFuture) {
        Objects.requireNonNull(records.unread(record)).invalidated = true;
      }
      records.restore(record, stored, stored.lifetimeNanos);
    }
    merging = false;
  }

  private void finish() {
    monitor.transact(
        () -> {
          reading = false;
          records.endRestore();
        });
    restored.complete(null);
  }

  @Override
  public boolean isReading() {
    return reading;
  }

  /** What happened before the close to a key that was still unread is stored by the restore. */
  @Override
  public void save(KeyRecord<A> record, @Nullable Entry<A> entry) {
    if (!closed || merging) {
      writer.save((String) record.id, entry);
      monitor.later(writer::wake);
    }
  }

  @Override
  public void invalidateUnread() {
    invalidated |= !closed;
  }

  @Override
  public void erase() {
    erased = true;
    if (closed) {
      eraseRefused = true;
    } else {
      writer.erase();
      monitor.later(writer::wake);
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

  @Override
  public CompletableFuture<@Nullable Void> flush() {
    if (eraseRefused) {
      CompletableFuture<@Nullable Void> refusal = new CompletableFuture<>();
      refusal.completeExceptionally(
          new IllegalStateException(
              "The source was closed, so clear left its storage alone: clear before closing, or call clear on the Storage"));
      return refusal;
    }
    return closed ? writer.lastFlush() : writer.flush();
  }

  @Override
  public void awaitFlush() {
    writer.await(this::flush, closed);
  }
}
