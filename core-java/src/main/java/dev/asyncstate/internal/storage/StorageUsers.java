package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.support.OptionalMethods;
import dev.asyncstate.storage.Storage;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Knows the open caches and outboxes of this process by their storage. Call outside any lock. */
public final class StorageUsers {
  /** By a hash of their storage. Guarded by itself. */
  private static final Map<Integer, List<User>> USERS = new HashMap<>();

  private static final ReferenceQueue<StorageUser> COLLECTED = new ReferenceQueue<>();

  private StorageUsers() {}

  /**
   * Returns the others that use its storage, which are all of its kind.
   *
   * @throws IllegalStateException for a cache and an outbox, as the cache would delete the writes
   */
  public static List<StorageUser> add(StorageUser user) {
    List<StorageUser> others = beside(user);
    if (others.stream().anyMatch(other -> other.getClass() != user.getClass())) {
      throw new IllegalStateException(
          "A cache and an outbox cannot share a storage: give each a storage of its own");
    }
    Set<Integer> hashes = hashesOf(user.storage());
    synchronized (USERS) {
      for (int hash : hashes) {
        USERS.computeIfAbsent(hash, unused -> new ArrayList<>(1)).add(new User(user, hash));
      }
    }
    return others;
  }

  /** Returns the others that use its storage. */
  public static List<StorageUser> beside(StorageUser user) {
    Set<Integer> hashes = hashesOf(user.storage());
    Set<StorageUser> alike = new LinkedHashSet<>();
    synchronized (USERS) {
      forgetCollected();
      hashes.forEach(hash -> collectOpen(hash, alike));
    }
    alike.removeIf(other -> other == user || !user.storage().equals(other.storage()));
    return new ArrayList<>(alike);
  }

  /** By identity too, as the hash of a storage in memory may change with what it holds. */
  private static Set<Integer> hashesOf(Storage storage) {
    int identity = System.identityHashCode(storage);
    return new HashSet<>(Arrays.asList(identity, OptionalMethods.ask(storage::hashCode, identity)));
  }

  private static void collectOpen(int hash, Set<StorageUser> found) {
    List<User> alike = USERS.get(hash);
    if (alike != null) {
      alike.removeIf(other -> other.ifOpen() == null);
      alike.stream().map(User::ifOpen).filter(Objects::nonNull).forEach(found::add);
      if (alike.isEmpty()) {
        USERS.remove(hash);
      }
    }
  }

  private static void forgetCollected() {
    while (COLLECTED.poll() instanceof User gone) {
      List<User> alike = USERS.get(gone.hash);
      if (alike != null && alike.remove(gone) && alike.isEmpty()) {
        USERS.remove(gone.hash);
      }
    }
  }

  private static final class User extends WeakReference<StorageUser> {
    final int hash;

    User(StorageUser user, int hash) {
      super(user, COLLECTED);
      this.hash = hash;
    }

    @Nullable StorageUser ifOpen() {
      StorageUser user = get();
      return user != null && user.isOpen() ? user : null;
    }
  }
}
