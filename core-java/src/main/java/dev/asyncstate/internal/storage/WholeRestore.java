package dev.asyncstate.internal.storage;

import dev.asyncstate.storage.StoredEntry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Restores a storage that can only be read whole. It decodes no more than the cache may keep. */
final class WholeRestore<A extends @Nullable Object, T extends @Nullable Object> implements Sweep {
  private final StorageBacking<A, T> backing;

  WholeRestore(StorageBacking<A, T> backing) {
    this.backing = backing;
  }

  @Override
  public boolean step(List<Runnable> effects) {
    List<StoredEntry> stored =
        backing.attempts.<List<StoredEntry>>get(
            "read the storage",
            () -> new ArrayList<>(backing.storage.readAll(backing.environment::report)),
            new ArrayList<>());
    stored.stream()
        .filter(entry -> entry.getKey().equals(StaleMark.KEY))
        .forEach(backing::noteStaleMark);
    stored.removeIf(entry -> entry.getKey().equals(StaleMark.KEY));
    stored.sort(Comparator.comparingLong(StoredEntry::getSavedAtMillis).reversed());
    backing.writer.knowKeys(stored);
    for (StoredEntry entry : stored) {
      boolean[] wanted = new boolean[1];
      effects.add(
          backing.records.index.prepareById(
              entry.getKey(), record -> wanted[0] = backing.wantsOrDeletes(record)));
      if (wanted[0]) {
        Read<A> read = backing.decode(entry);
        effects.add(
            backing.records.index.prepareById(
                entry.getKey(), record -> backing.handOver(record, read)));
      }
    }
    return true;
  }

  @Override
  public void close() {}
}
