package dev.asyncstate;

import java.util.Collections;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One source's tie to a cache: which key it last ran, so that a change to that key can find it. */
final class CacheLink<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  final Machine<A, T> machine;
  final CacheStore<A, T> store;

  /** Guarded by the machine's lock. */
  private long turns;

  /** The era in which the machine last had no data. Guarded by its lock. */
  private Era emptyIn;

  // Written under the store's lock.
  private volatile @Nullable CacheSlot<A, T> followed;
  private Roster.@Nullable Seat<CacheLink<A, T>> inFollowers;
  private Roster.@Nullable Seat<Machine<A, T>> inRoots;
  private volatile long followedTurn;

  private CacheLink(Machine<A, T> machine, CacheStore<A, T> store) {
    this.machine = machine;
    this.store = store;
    this.emptyIn = store.era();
  }

  /** Call under the machine's lock. */
  static <A extends @Nullable Object, T extends @Nullable Object> CacheLink<A, T> attach(
      Machine<A, T> machine, CacheStore<A, T> store) {
    CacheLink<A, T> link = new CacheLink<>(machine, store);
    machine.cacheLink = link;
    if (machine.root == machine) {
      machine.monitor.later(
          () -> store.monitor.transact(() -> link.inRoots = store.roots.add(machine)));
    }
    machine.attach(link);
    return link;
  }

  /** Call under the machine's lock. A source with no cache gets one that keeps nothing. */
  static <A extends @Nullable Object, T extends @Nullable Object> CacheLink<A, T> of(
      Machine<A, T> machine) {
    CacheLink<A, T> link = machine.cacheLink;
    return link != null
        ? link
        : attach(
            machine,
            new CacheStore<>(CachePolicy.<A, T>keepNothing(), machine.options.environment, false));
  }

  /**
   * Returns the era of a run asked for now. Until a clear reaches this machine that is an old one,
   * as the producer may build on the last success. Call under the machine's lock.
   */
  Era era() {
    Era current = store.era();
    return current.settled ? current : emptyIn;
  }

  /** Numbers the machine's look-ups, which may reach the store out of order. */
  long nextTurn() {
    return ++turns;
  }

  /** Call under the store's lock. */
  void follow(@Nullable CacheSlot<A, T> slot, long turn) {
    if (turn < followedTurn) {
      return;
    }
    CacheSlot<A, T> before = followed;
    followed = slot;
    followedTurn = turn;
    if (slot == before) {
      return;
    }
    if (slot == null) {
      Roster.Seat.leave(inFollowers);
    } else {
      inFollowers = slot.followers.moveToEnd(inFollowers, this);
    }
    if (before != null) {
      store.retireIfUnused(before);
    }
  }

  /** Follows the key of an entry that has just answered a run. Call under the machine's lock. */
  void followHit(CacheSlot<A, T> slot, CacheEntry entry, A args) {
    if (followedTurn == turns && followed == slot && store.isMostRecent(slot)) {
      return;
    }
    long turn = nextTurn();
    machine.monitor.later(() -> store.withSameKey(slot, now -> noteHit(now, entry, args, turn)));
  }

  private void noteHit(CacheSlot<A, T> slot, CacheEntry entry, A args, long turn) {
    boolean wasFollowing = followed == slot;
    follow(slot, turn);
    if (slot.entry == entry) {
      slot.args = args;
      store.touch(slot);
    } else if (!wasFollowing && followed == slot) {
      // The entry changed before this source could be told.
      store.monitor.later(this::showIfIdle);
    }
  }

  /** Follows the key of a run that looks nothing up. Call under the machine's lock. */
  void followKeyOf(RunState<A, T> run) {
    long turn = nextTurn();
    Map<String, Object> payload = followedPayload(run);
    machine.monitor.later(
        () -> store.withSlot(store.keyOf(run.getArgs(), payload), slot -> follow(slot, turn)));
  }

  /** With no cache there are no entries to keep apart, and the arguments alone are followed. */
  private Map<String, Object> followedPayload(RunState<A, T> run) {
    return machine.options.cache == null ? Collections.emptyMap() : run.payload;
  }

  /** Lanes are indexed even with no cache, so that invalidating one key need not visit them all. */
  @Override
  public void onRunStarted(RunState<A, T> run) {
    if (machine.options.cache == null && machine.root != machine && run.kind != RunKind.SET) {
      followKeyOf(run);
    }
  }

  /**
   * Returns whether the key that this source last ran has a fresh entry, and the source does not
   * show an expired one that another has since replaced. Call under the machine's lock.
   */
  boolean isFresh() {
    CacheSlot<A, T> slot = followed;
    return slot != null
        && store.isFresh(slot.entry)
        && (!(machine.shownValueId() instanceof CacheEntry shown) || store.isFresh(shown));
  }

  /**
   * Caches a value that was produced elsewhere, and follows it. Returns null if a newer one stays.
   */
  @Nullable CacheEntry adopt(A args, T value, long producedAtMillis) {
    CacheEntry entry = store.newEntry(value).backdatedTo(producedAtMillis);
    long turn = machine.monitor.compute(() -> machine.isBusy() ? Long.MIN_VALUE : nextTurn());
    AtomicReference<@Nullable CacheEntry> kept = new AtomicReference<>();
    store.withSlot(
        store.keyOf(args, machine.payload()),
        slot -> {
          follow(slot, turn);
          kept.set(store.offer(slot, args, entry));
        });
    return kept.get();
  }

  void showIfIdle() {
    machine.monitor.transact(machine::reloadIfObservedAndIdle);
  }

  @Override
  public void onReset() {
    emptyIn = store.era();
    long turn = nextTurn();
    machine.monitor.later(() -> store.monitor.transact(() -> follow(null, turn)));
  }

  @Override
  public void onClosed() {
    onReset();
    machine.monitor.later(() -> store.monitor.transact(() -> Roster.Seat.leave(inRoots)));
  }
}
