package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.delivery.Environment;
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
  private static final Set<StorageBacking<?, ?>> USERS =
      Collections.newSetFromMap(new WeakHashMap<>());

  private StorageUsers() {}

  static void add(StorageBacking<?, ?> user, Environment environment) {
    List<StorageBacking<?, ?>> others;
    synchronized (USERS) {
      USERS.removeIf(other -> !other.isOpen());
      others = new ArrayList<>(USERS);
      USERS.add(user);
    }
    if (others.stream().anyMatch(other -> user.storage.equals(other.storage))) {
      environment.report(
          new IllegalStateException(
              "Another open source uses this storage, so their entries will mix:"
                  + " give each source its own, or close the other first"));
    }
  }
}
