package dev.asyncstate;

import dev.asyncstate.Flight.Standing;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one cache, and the rules for who may write them.
 *
 * <p>Races are settled by the {@link Standing} of each call under way: an invalidation or a newer
 * write lowers it, under the same lock under which the call later lands. That lock is never held
 * together with a source's. Methods that take a key or are called by users begin their own
 * transaction; those that take a slot are called inside one.
 */
final class CacheStore<A extends @Nullable Object, T extends @Nullable Object> {
  final CachePolicy<A, T> policy;
  final Outbox<CacheEvent<A, T>> monitor;
  final AgeClock clock;

  /** On once the storage has been read. */
  final Signal restored;

  /** The sources that share this cache, lanes aside. Guarded by the monitor. */
  final Roster<Machine<A, T>> roots = new Roster<>();

  private final Map<Object, CacheSlot<A, T>> byKey = new ConcurrentHashMap<>();
  private final @Nullable Persistence<T> persistence;

  // Guarded by the monitor.
  private final Roster<CacheSlot<A, T>> slots = new Roster<>();
  private final Roster<CacheSlot<A, T>> recency = new Roster<>();
  private @Nullable Restore<A, T> restore;

  /** Replaced by each clear. A run that began in an earlier era writes nothing. */
  private volatile Era era = new Era(/* settled= */ true);

  /** When the cache was last cleared, by the wall clock. Guarded by the monitor. */
  private long clearedAtMillis = Long.MIN_VALUE;

  /** The same for the last invalidation of any key, which errs on the side of a reload. */
  private long invalidatedAtMillis = Long.MIN_VALUE;

  CacheStore(CachePolicy<A, T> policy, Environment environment, boolean useStorage) {
    this.policy = policy;
    this.monitor = new Outbox<>(environment);
    this.clock = new AgeClock(environment.scheduler);
    this.persistence =
        useStorage && policy.storage != null && policy.codec != null
            ? new Persistence<>(policy.storage, policy.codec, policy.storageExecutor, environment)
            : null;
    this.restored = new Signal(persistence == null);
  }

  Era era() {
    return era;
  }

  int size() {
    return recency.size();
  }

  /** Runs user code. */
  Object keyOf(A args, Map<String, Object> payload) {
    Object key = policy.key.apply(args);
    return persistence == null ? CacheKeys.inMemory(key, payload) : CacheKeys.stored(key, payload);
  }

  @Nullable CacheSlot<A, T> find(Object key) {
    return byKey.get(key);
  }

  @Nullable CacheEntry peek(Object key) {
    CacheSlot<A, T> slot = find(key);
    return slot == null ? null : slot.entry;
  }

  boolean isFresh(@Nullable CacheEntry entry) {
    return entry != null && entry.nanosLeft(clock.now()) > 0;
  }

  /** Makes the change to the key's slot, in a transaction. */
  void withSlot(Object key, Consumer<CacheSlot<A, T>> change) {
    withSameKey(byKey.computeIfAbsent(key, CacheSlot::new), change);
  }

  /** Makes the change to this slot or, if it has been retired, to its successor. */
  void withSameKey(CacheSlot<A, T> known, Consumer<CacheSlot<A, T>> change) {
    for (CacheSlot<A, T> slot = known; !transactOn(slot, change); ) {
      byKey.remove(slot.key, slot);
      slot = byKey.computeIfAbsent(slot.key, CacheSlot::new);
    }
  }

  private boolean transactOn(CacheSlot<A, T> slot, Consumer<CacheSlot<A, T>> change) {
    return monitor.compute(() -> tryChange(slot, change));
  }

  private boolean tryChange(CacheSlot<A, T> slot, Consumer<CacheSlot<A, T>> change) {
    if (slot.retired) {
      return false;
    }
    if (slot.inSlots == null) {
      slot.inSlots = slots.add(slot);
    }
    change.accept(slot);
    retireIfUnused(slot);
    return true;
  }

  void retireIfUnused(CacheSlot<A, T> slot) {
    if (!slot.retired && slot.isUnused()) {
      slot.retired = true;
      Roster.Seat.leave(slot.inSlots);
      monitor.later(() -> byKey.remove(slot.key, slot));
    }
  }

  void touch(CacheSlot<A, T> slot) {
    if (recency.newest() != slot) {
      slot.inRecency = recency.moveToEnd(slot.inRecency, slot);
    }
  }

  /** Benign race: without the lock the answer may be out of date, which costs one touch. */
  boolean isMostRecent(CacheSlot<A, T> slot) {
    return recency.newest() == slot;
  }

  // Writing.

  /** Runs user code. */
  CacheEntry newEntry(T value) {
    Environment environment = monitor.environment;
    Duration lifetime =
        environment.askSafely(
            () -> Check.notNegative(policy.freshFor.apply(value), "freshFor"), Duration.ZERO);
    return new CacheEntry(
        value, clock.now(), Durations.nanos(lifetime), environment.scheduler.currentTimeMillis());
  }

  /** Keeps a call's value as its standing allows, and returns the entry if it was kept. */
  @Nullable CacheEntry land(CacheSlot<A, T> slot, Flight<A, T> flight, CacheEntry entry) {
    if (flight.standing == Standing.OUTDATED || policy.maximumSize == 0) {
      return null;
    }
    CacheEntry kept = flight.standing == Standing.CURRENT ? entry : entry.stale();
    slot.demoteBefore(flight, Standing.OUTDATED);
    write(slot, kept, CacheEvent.Type.WRITTEN);
    return kept;
  }

  void put(Object key, A args, T value) {
    CacheEntry entry = newEntry(value);
    withSlot(
        key,
        slot -> {
          slot.args = args;
          slot.demoteBefore(null, Standing.OUTDATED);
          write(slot, entry, CacheEvent.Type.WRITTEN);
          if (entry.lifetimeNanos > 0) {
            tellFollowers(slot, null);
          }
        });
  }

  /** Writes an entry from elsewhere, unless something newer stands. Returns it as it was kept. */
  @Nullable CacheEntry offer(CacheSlot<A, T> slot, A args, CacheEntry entry) {
    CacheEntry known = slot.entry;
    if (entry.savedAtMillis <= clearedAtMillis
        || (known != null && known.savedAtMillis > entry.savedAtMillis)) {
      return null;
    }
    CacheEntry kept = entry.savedAtMillis > invalidatedAtMillis ? entry : entry.stale();
    slot.args = args;
    write(slot, kept, CacheEvent.Type.WRITTEN);
    return kept;
  }

  /** Applies a confirmed write to the entry, which keeps its age. The writer shows it already. */
  void amend(Object key, CacheLink<A, T> writer, UnaryOperator<@Nullable Object> change) {
    withSlot(
        key,
        slot -> {
          slot.demoteBefore(null, Standing.OUTDATED);
          CacheEntry entry = slot.entry;
          if (entry != null) {
            Deferred amended =
                new Deferred(
                    () -> change.apply(Deferred.<@Nullable Object>resolve(entry.rawValue)));
            monitor.later(amended::force);
            write(slot, entry.withValue(amended), CacheEvent.Type.WRITTEN);
            tellFollowers(slot, writer);
          } else if (restore != null) {
            restore.overtaken(slot.key);
            persist(slot, null);
          }
        });
  }

  private void tellFollowers(CacheSlot<A, T> slot, @Nullable CacheLink<A, T> except) {
    for (CacheLink<A, T> link : slot.followers.snapshot()) {
      if (link != except) {
        monitor.later(link::showIfIdle);
      }
    }
  }

  private void write(CacheSlot<A, T> slot, CacheEntry entry, CacheEvent.Type type) {
    if (restore != null) {
      restore.overtaken(slot.key);
    }
    persist(slot, entry);
    monitor.publish(new CacheEvent<>(type, slot.args, entry.rawValue));
    if (type == CacheEvent.Type.WRITTEN) {
      insert(slot, entry);
    } else {
      slot.entry = entry;
    }
  }

  void insert(CacheSlot<A, T> slot, CacheEntry entry) {
    slot.entry = entry;
    touch(slot);
    if (recency.size() > policy.maximumSize) {
      CacheSlot<A, T> oldest = Objects.requireNonNull(recency.oldest());
      monitor.publish(
          new CacheEvent<>(
              CacheEvent.Type.EVICTED, oldest.args, Objects.requireNonNull(oldest.entry).rawValue));
      persist(oldest, null);
      forget(oldest);
    }
  }

  private void forget(CacheSlot<A, T> slot) {
    slot.entry = null;
    Roster.Seat.leave(slot.inRecency);
    retireIfUnused(slot);
  }

  /** Null deletes. */
  void persist(CacheSlot<A, T> slot, @Nullable CacheEntry entry) {
    if (persistence != null) {
      persistence.save((String) slot.key, entry);
      monitor.later(persistence::wake);
    }
  }

  // Invalidating.

  void invalidate(Object key) {
    withSlot(
        key,
        slot -> {
          invalidatedAtMillis = wallClock();
          if (restore != null) {
            restore.invalidated(key);
          }
          invalidateSlot(slot);
        });
  }

  void invalidateAll() {
    monitor.transact(
        () -> {
          invalidatedAtMillis = wallClock();
          if (restore != null) {
            restore.allInvalidated();
          }
          slots.snapshot().forEach(this::invalidateSlot);
        });
  }

  private void invalidateSlot(CacheSlot<A, T> slot) {
    slot.demoteBefore(null, Standing.INVALIDATED);
    CacheEntry entry = slot.entry;
    if (entry != null && entry.lifetimeNanos > 0) {
      write(slot, entry.stale(), CacheEvent.Type.INVALIDATED);
    }
    slot.followers
        .snapshot()
        .forEach(link -> monitor.later(() -> Invalidation.reloadIfObserved(link.machine)));
  }

  /** Empties the cache and its storage, and returns the era that this begins. */
  Era clear() {
    Era next = new Era(/* settled= */ false);
    monitor.transact(
        () -> {
          era = next;
          clearedAtMillis = wallClock();
          for (CacheSlot<A, T> slot : slots.snapshot()) {
            slot.demoteBefore(null, Standing.OUTDATED);
            slot.args = null;
            forget(slot);
          }
          if (persistence != null) {
            persistence.erase();
            monitor.later(persistence::wake);
          }
          monitor.publish(new CacheEvent<>(CacheEvent.Type.CLEARED, null, null));
        });
    return next;
  }

  private long wallClock() {
    return monitor.environment.scheduler.currentTimeMillis();
  }

  // Storage.

  /** Begins to read the storage, if there is one, for the source that made this cache. */
  void startRestore(Machine<A, T> machine) {
    if (persistence != null && policy.storage != null) {
      StorageUsers.add(this, policy.storage);
      Restore<A, T> started = new Restore<>(this, machine);
      monitor.transact(() -> restore = started);
      persistence.read(started::merge, started::finish);
    }
  }

  void endRestore() {
    monitor.transact(
        () -> {
          restore = null;
          monitor.publish(new CacheEvent<>(CacheEvent.Type.RESTORED, null, null));
        });
    restored.set(true);
  }

  CompletableFuture<@Nullable Void> whenRestored() {
    CompletableFuture<@Nullable Void> future = new CompletableFuture<>();
    Subscription listening =
        restored.subscribe(
            on -> {
              if (on) {
                future.complete(null);
              }
            });
    var unused = future.thenRun(listening::close);
    return future;
  }

  CompletableFuture<@Nullable Void> flush() {
    return persistence == null
        ? CompletableFuture.<@Nullable Void>completedFuture(null)
        : persistence.flush();
  }

  /** Blocks for a flush, within reason. */
  void awaitFlush() {
    if (persistence != null) {
      persistence.awaitFlush();
    }
  }
}
