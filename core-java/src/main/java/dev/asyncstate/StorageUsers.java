package dev.asyncstate;

import dev.asyncstate.storage.Storage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * Notices two caches on one storage, which would restore each other's values. It only reports: a
 * screen's successor may well be built just before the screen's own source is closed.
 */
final class StorageUsers {
  /** Guarded by itself. */
  private static final Set<CacheStore<?, ?>> STORES =
      Collections.newSetFromMap(new WeakHashMap<>());

  private StorageUsers() {}

  static void add(CacheStore<?, ?> store, Storage storage) {
    List<CacheStore<?, ?>> others;
    synchronized (STORES) {
      others = new ArrayList<>(STORES);
      STORES.add(store);
    }
    for (CacheStore<?, ?> other : others) {
      if (storage.equals(other.policy.storage)
          && other.monitor.compute(() -> other.roots.size() > 0)) {
        store.monitor.environment.report(
            new IllegalStateException(
                "Another open source uses this storage, so their entries will mix:"
                    + " give each source its own, or close the other first"));
        return;
      }
    }
  }
}
