package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.support.OptionalMethods;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The changes that wait for a storage, and the writing of them. Only the last change to each key is
 * kept. Noting a change is safe from any thread; the worker alone writes.
 */
final class WriteBehind<A extends @Nullable Object> {
  /** Failed writes are as few as the cache's entries, but evictions can fail without end. */
  private static final int MAX_RETRIES_WITH_DELETIONS = 10_000;

  private static final long MAX_BATCH_BYTES = 4L << 20;

  // Of entries that have left memory for a second tier which is behind.
  private static final int MAX_DEMOTED = 10_000;
  private static final long MAX_DEMOTED_BYTES = 16L << 20;

  private final Storage storage;
  private final EntryCodec<A, ?> codec;
  private final @Nullable TierBound tier;
  private final Attempts attempts;

  // Guarded by this, which is never held while another lock is taken. A null entry is a deletion.
  private final Map<String, @Nullable Entry<A>> backlog = new LinkedHashMap<>();
  private final Map<String, @Nullable Entry<A>> failed = new LinkedHashMap<>();
  private final Set<String> demoted = new LinkedHashSet<>();

  /** Null unless every key that the storage holds is known. */
  private @Nullable Set<String> storedKeys;

  private @Nullable StoredEntry markDue;
  private boolean eraseDue;
  private boolean eraseFailed;
  private long typicalBytes = 1;

  WriteBehind(
      Storage storage, EntryCodec<A, ?> codec, @Nullable TierBound tier, Attempts attempts) {
    this.storage = storage;
    this.codec = codec;
    this.tier = tier;
    this.attempts = attempts;
  }

  synchronized void knowKeys(List<StoredEntry> stored) {
    Set<String> keys = new HashSet<>();
    stored.forEach(entry -> keys.add(entry.getKey()));
    storedKeys = keys;
  }

  /** Null deletes. */
  synchronized void save(String key, @Nullable Entry<A> entry) {
    failed.remove(key);
    demoted.remove(key);
    if (entry == null && storedKeys != null && !storedKeys.contains(key)) {
      backlog.remove(key);
    } else {
      backlog.put(key, entry);
    }
  }

  /**
   * Past the limits the oldest such write becomes a deletion, so a slow disk costs reloads and not
   * memory.
   */
  synchronized void demote(String key) {
    if (failed.get(key) != null) {
      save(key, null);
    } else if (backlog.get(key) != null) {
      demoted.add(key);
      if (demoted.size() > Math.min(MAX_DEMOTED, Math.max(1, MAX_DEMOTED_BYTES / typicalBytes))) {
        save(demoted.iterator().next(), null);
      }
    }
  }

  synchronized void markStale(long millis) {
    markDue = StaleMark.at(millis);
  }

  synchronized void erase() {
    backlog.clear();
    failed.clear();
    demoted.clear();
    markDue = null;
    eraseDue = true;
  }

  /** Returns what the storage is going to hold for the key, or null if that is what it holds. */
  synchronized @Nullable Read<A> pending(String key) {
    Map<String, @Nullable Entry<A>> changes = backlog.containsKey(key) ? backlog : failed;
    if (changes.containsKey(key)) {
      return new Read<A>(changes.get(key), false);
    }
    return eraseDue || eraseFailed ? Read.<A>nothing() : null;
  }

  synchronized boolean isIdle() {
    return backlog.isEmpty() && !eraseDue && markDue == null;
  }

  synchronized boolean isEraseDue() {
    return eraseDue;
  }

  /** Returns the keys that wait now, with those that failed if they are to be tried again. */
  synchronized ArrayDeque<String> beginRound(boolean retry) {
    if (retry || eraseFailed) {
      backlog.putAll(failed);
      failed.clear();
      eraseDue |= eraseFailed;
    }
    return new ArrayDeque<>(backlog.keySet());
  }

  /** Does what concerns the whole storage, and returns its error, if any. */
  @Nullable Throwable eraseAndMark() {
    boolean erase;
    StoredEntry mark;
    synchronized (this) {
      erase = eraseDue;
      eraseDue = false;
      mark = markDue;
      markDue = null;
    }
    Throwable error = null;
    // A tier that cannot be marked stale must not come back as fresh.
    if (!erase && mark != null) {
      error = attempts.to("mark its storage as stale", () -> storage.write(mark));
    }
    if (erase || error != null) {
      Throwable failure = attempts.to("erase the storage", storage::clear);
      onErased(failure == null);
      error = error == null ? failure : error;
    }
    if (erase && mark != null) {
      markStale(mark.getSavedAtMillis());
    }
    return error;
  }

  private synchronized void onErased(boolean done) {
    eraseFailed = !done;
    if (done && storedKeys != null) {
      storedKeys.clear();
    }
    if (done && tier != null) {
      tier.onErased();
    }
  }

  /**
   * Writes the next batch of the round's keys. A key that must wait for room in the tier stays in
   * the round, and one that the test refuses is left to the next.
   */
  Batch writeNext(ArrayDeque<String> round, Predicate<String> mayWrite) {
    Batch batch = new Batch();
    int limit = Math.max(1, OptionalMethods.ask(storage::batchSize, 1));
    while (!round.isEmpty()
        && batch.changes.size() < limit
        && batch.bytes < MAX_BATCH_BYTES
        && !batch.needsRoom) {
      String key = round.remove();
      if (take(key, mayWrite, batch) && !batch.encode(key)) {
        round.addFirst(key);
      }
    }
    batch.send();
    return batch;
  }

  private synchronized boolean take(String key, Predicate<String> mayWrite, Batch batch) {
    // Behind an erase, the change must wait for the next round or it would be erased too.
    if (eraseDue || !backlog.containsKey(key)) {
      return false;
    }
    if (!mayWrite.test(key)) {
      batch.skipped = true;
      return false;
    }
    Entry<A> entry = backlog.remove(key);
    demoted.remove(key);
    if (eraseFailed) {
      // The erase will be tried again: it would undo a write, and it will do a deletion.
      if (entry != null) {
        failed.put(key, entry);
      }
      return false;
    }
    if (storedKeys != null) {
      storedKeys.add(key);
    }
    batch.changes.put(key, entry);
    return true;
  }

  private synchronized void putBack(String key, @Nullable Entry<A> entry) {
    if (!eraseDue && !backlog.containsKey(key)) {
      backlog.put(key, entry);
    }
  }

  private synchronized void settle(String key, @Nullable Entry<A> entry, boolean done) {
    boolean retry = !done && !eraseDue && !backlog.containsKey(key);
    boolean bounded = entry != null && tier == null;
    if (retry && (bounded || failed.size() < MAX_RETRIES_WITH_DELETIONS)) {
      failed.put(key, entry);
    } else if (entry == null && (done || retry) && storedKeys != null) {
      storedKeys.remove(key);
    }
  }

  private synchronized void noteSize(long bytes) {
    typicalBytes = Math.max(bytes, typicalBytes - typicalBytes / 8);
  }

  /** Some changes on their way to the storage. */
  final class Batch {
    private final Map<String, @Nullable Entry<A>> changes = new LinkedHashMap<>();
    private final Map<String, StoredEntry> encoded = new LinkedHashMap<>();
    private long bytes;
    boolean needsRoom;
    boolean skipped;
    @Nullable Throwable error;

    /** Returns false if the change has to wait for room. */
    private boolean encode(String key) {
      Entry<A> entry = changes.get(key);
      if (entry == null) {
        return true;
      }
      try {
        StoredEntry stored = codec.encode(key, entry);
        long size = TierBound.sizeOf(key, stored.getValue().length);
        noteSize(size);
        if (tier != null && size > tier.limit()) {
          throw new IOException(
              "it takes " + size + " bytes, and maximumStoredBytes is " + tier.limit());
        }
        if (tier != null && !tier.hasRoomFor(size)) {
          changes.remove(key);
          putBack(key, entry);
          needsRoom = true;
          return false;
        }
        if (tier != null) {
          tier.add(size, entry.producedAtMillis);
        }
        bytes += size;
        encoded.put(key, stored);
      } catch (Throwable cause) {
        changes.remove(key);
        failToStore(key, entry, cause);
      }
      return true;
    }

    private void send() {
      if (changes.size() > 1 && sendWhole()) {
        changes.forEach((key, entry) -> settle(key, entry, true));
      } else {
        changes.forEach(this::sendOne);
      }
    }

    private boolean sendWhole() {
      List<String> deleted = new ArrayList<>(changes.keySet());
      deleted.removeIf(encoded::containsKey);
      try {
        storage.writeBatch(new ArrayList<>(encoded.values()), deleted);
        return true;
      } catch (Throwable someChangeFailed) {
        return false; // One by one they tell which, and why.
      }
    }

    private void sendOne(String key, @Nullable Entry<A> entry) {
      if (entry == null) {
        Throwable failure = attempts.to("delete " + Attempts.entry(key), () -> storage.delete(key));
        error = error == null ? failure : error;
        settle(key, null, failure == null);
        return;
      }
      try {
        storage.write(Objects.requireNonNull(encoded.get(key)));
        settle(key, entry, true);
      } catch (Throwable cause) {
        failToStore(key, entry, cause);
      }
    }

    /** If a value cannot be stored, the one before it must not come back as fresh. */
    private void failToStore(String key, Entry<A> entry, Throwable cause) {
      try {
        storage.delete(key);
      } catch (Throwable another) {
        if (another != cause) {
          cause.addSuppressed(another);
        }
      }
      Throwable failure = attempts.report("store " + Attempts.entry(key), cause);
      error = error == null ? failure : error;
      settle(key, entry, false);
    }
  }
}
