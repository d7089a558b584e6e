package dev.asyncstate;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A shortcut past {@link CacheClient} for the commonest case: an idle source, no timing options and
 * a fresh entry. The entry is looked up before the source's lock is taken, so the run begins and
 * ends in one transaction. In any doubt it declines, and the run takes the long way.
 */
final class QuickHit {
  private QuickHit() {}

  /** Returns whether the run was answered. */
  static <A extends @Nullable Object, T extends @Nullable Object> boolean answer(
      RunState<A, T> run) {
    Machine<A, T> machine = run.machine;
    CacheLink<A, T> link = machine.cacheLink;
    if (link == null
        || !run.kind.readsCache()
        || machine.gate != null
        || machine.display != null
        || !link.store.restored.getState()) {
      return false;
    }
    Map<String, Object> payload = machine.payload();
    CacheSlot<A, T> slot = find(link.store, run.getArgs(), payload);
    CacheEntry entry = slot == null ? null : slot.entry;
    if (slot == null || entry == null || !link.store.isFresh(entry)) {
      return false;
    }
    T value = Deferred.<T>resolve(entry.rawValue);
    machine.monitor.transact(
        () -> {
          boolean unchanged = slot.entry == entry && machine.payload() == payload;
          if (unchanged && !machine.isBusy() && !machine.isClosed() && !Lanes.isEvicted(machine)) {
            link.followHit(slot, entry, run.getArgs());
            run.valueId = entry;
            machine.answer(run, value);
          }
        });
    return run.getOutcome() != null;
  }

  private static <A extends @Nullable Object, T extends @Nullable Object>
      @Nullable CacheSlot<A, T> find(CacheStore<A, T> store, A args, Map<String, Object> payload) {
    try {
      return store.find(store.keyOf(args, payload));
    } catch (Throwable badKey) {
      return null; // The long way makes it the run's Failure.
    }
  }
}
