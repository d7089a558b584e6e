package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.data.Records;
import dev.asyncstate.storage.StoredKey;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Restores a storage that reads by key: it finds the newest keys that the cache can keep, and then
 * asks for each.
 */
final class KeyedRestore<A extends @Nullable Object, T extends @Nullable Object> implements Sweep {
  private static final Comparator<StoredKey> BY_AGE =
      Comparator.comparingLong(StoredKey::getSavedAtMillis);

  private final StorageBacking<A, T> backing;
  private final Records<A, T> records;
  private final KeyScan scan;
  private final PriorityQueue<StoredKey> newest = new PriorityQueue<>(BY_AGE);
  private final ArrayDeque<StoredKey> toRead = new ArrayDeque<>();

  KeyedRestore(StorageBacking<A, T> backing) {
    this.backing = backing;
    this.records = backing.records;
    this.scan = new KeyScan(backing.storage, backing.environment);
  }

  @Override
  public boolean step(List<Runnable> effects) {
    if (!scan.isDone()) {
      for (StoredKey key : scan.next()) {
        newest.add(key);
        if (newest.size() > records.options.maximumSize) {
          effects.add(
              records.index.prepareById(newest.remove().getKey(), backing::deleteIfUntouched));
        }
      }
      return false;
    }
    while (!newest.isEmpty()) {
      toRead.addFirst(newest.remove());
    }
    // The reads asked for here come before the next step, so the last step finds them done.
    boolean done = toRead.isEmpty();
    for (int i = 0; i < KeyScan.STEP && !toRead.isEmpty(); i++) {
      effects.add(
          records.index.prepareById(
              toRead.remove().getKey(),
              record -> {
                if (backing.wantsOrDeletes(record)) {
                  records.unread(record);
                }
              }));
    }
    return done;
  }

  @Override
  public void close() {
    scan.close();
  }
}
