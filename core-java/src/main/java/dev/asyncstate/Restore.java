package dev.asyncstate;

import java.util.HashSet;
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
  private final Set<Object> overtaken = new HashSet<>();
  private final Set<Object> invalidated = new HashSet<>();
  private boolean allInvalidated;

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
  void finish(Map<String, CacheEntry> stored) {
    stored.forEach((key, entry) -> store.withSlot(key, slot -> merge(slot, entry)));
    store.monitor.environment.runSafely(this::seedInitialValue);
    store.endRestore();
  }

  private void merge(CacheSlot<A, T> slot, CacheEntry stored) {
    if (era != store.era() || overtaken.contains(slot.key)) {
      return;
    }
    long ageMillis = store.monitor.environment.scheduler.currentTimeMillis() - stored.savedAtMillis;
    long age = TimeUnit.MILLISECONDS.toNanos(ageMillis);
    // An entry from the future has an unknown age: the wall clock went back.
    boolean expired =
        stored.lifetimeNanos != Long.MAX_VALUE && (age < 0 || age >= stored.lifetimeNanos);
    CacheEntry entry =
        expired
            ? stored.stale()
            : new CacheEntry(
                stored.rawValue,
                store.clock.now() - age,
                stored.lifetimeNanos,
                stored.savedAtMillis);
    if (allInvalidated || invalidated.contains(slot.key)) {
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
