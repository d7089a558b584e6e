package dev.asyncstate;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Merges what the storage held into a cache, under whatever happened to the cache meanwhile. */
final class Restore<A extends @Nullable Object, T extends @Nullable Object> {
  private final CacheStore<A, T> store;
  private final Machine<A, T> machine;
  private final Object era;

  // Guarded by the store's lock. With storage, keys are strings.
  private final Set<Object> overtaken = new LinkedHashSet<>();
  private final Set<Object> invalidated = new HashSet<>();
  private boolean allInvalidated;

  /** How many of the oldest stored entries must go, so that none evicts a newer one. */
  private long surplus;

  Restore(CacheStore<A, T> store, Machine<A, T> machine) {
    this.store = store;
    this.machine = machine;
    this.era = store.era();
  }

  void overtaken(Object key) {
    overtaken.add(key);
  }

  void invalidated(Object key) {
    invalidated.add(key);
  }

  void allInvalidated() {
    allInvalidated = true;
  }

  /** Takes the stored entries, oldest first. Their birth by the age clock is not known yet. */
  void merge(Map<String, CacheEntry> stored) {
    store.monitor.transact(
        () -> {
          long wanted = stored.keySet().stream().filter(key -> !overtaken.contains(key)).count();
          surplus = wanted + store.size() - store.policy.maximumSize;
        });
    stored.forEach((key, entry) -> store.withSlot(key, slot -> mergeEntry(slot, entry)));
    // What was written meanwhile is more recent than anything restored.
    for (Object key : store.monitor.compute(() -> new ArrayList<>(overtaken))) {
      store.withSlot(key, this::touchIfFilled);
    }
  }

  void finish() {
    store.monitor.environment.runSafely(this::seedInitialValue);
    store.endRestore();
  }

  private void touchIfFilled(CacheSlot<A, T> slot) {
    if (slot.entry != null) {
      store.touch(slot);
    }
  }

  private void mergeEntry(CacheSlot<A, T> slot, CacheEntry stored) {
    if (era != store.era() || overtaken.contains(slot.key)) {
      return;
    }
    if (surplus > 0 || store.size() >= store.policy.maximumSize) {
      surplus--;
      store.persist(slot, null);
      return;
    }
    long ageMillis = store.monitor.environment.scheduler.currentTimeMillis() - stored.savedAtMillis;
    long age = TimeUnit.MILLISECONDS.toNanos(ageMillis);
    boolean expires = stored.lifetimeNanos != Long.MAX_VALUE;
    // The wall clock went back, so the age is unknown, and stays so when the clock catches up.
    boolean fromTheFuture = expires && age < 0;
    boolean expired = expires && age >= stored.lifetimeNanos;
    // A birth in the future would keep the entry fresh even after an invalidation.
    long bornAt = store.clock.now() - (expires ? Math.max(0, age) : 0);
    CacheEntry entry =
        expired
            ? stored.stale()
            : new CacheEntry(stored.rawValue, bornAt, stored.lifetimeNanos, stored.savedAtMillis);
    if (fromTheFuture || allInvalidated || invalidated.contains(slot.key)) {
      entry = entry.stale();
      store.persist(slot, entry);
    }
    store.insert(slot, entry);
  }

  private void seedInitialValue() {
    Supplier<A> args = store.policy.initialArgs;
    CacheEntry entry = args == null ? null : store.peek(store.keyOf(args.get(), machine.payload()));
    if (entry != null) {
      machine.monitor.transact(
          () -> {
            if (era == store.era()) {
              machine.seed(entry.rawValue);
            }
          });
    }
  }
}
