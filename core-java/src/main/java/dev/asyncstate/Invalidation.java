package dev.asyncstate;

import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Carries {@code invalidate} and {@code clear} to a source's cache, and to the sources that share
 * it.
 */
final class Invalidation {
  private Invalidation() {}

  static <A extends @Nullable Object, T extends @Nullable Object> void all(Machine<A, T> machine) {
    if (machine.root != machine) {
      RunState<A, T> latest = machine.monitor.compute(machine::latest);
      if (latest != null) {
        one(machine, latest.getArgs());
      }
      return;
    }
    CacheLink<A, T> link = machine.cacheLink;
    if (link != null) {
      link.store.invalidateAll();
    }
    if (machine.options.cache == null) {
      reloadIfObserved(machine);
    }
  }

  static <A extends @Nullable Object, T extends @Nullable Object> void one(
      Machine<A, T> machine, A args) {
    boolean cached = machine.options.cache != null;
    CacheLink<A, T> link = machine.cacheLink;
    if (link != null) {
      Map<String, Object> payload = machine.payload();
      // What shows may be filed under another payload than the next run will have.
      Map<String, Object> shown = cached ? payloadOfLatest(machine, args) : Collections.emptyMap();
      link.store.invalidate(link.store.keyOf(args, payload));
      if (shown != null && !shown.equals(payload)) {
        link.store.invalidate(link.store.keyOf(args, shown));
      }
    }
    // With no cache only lanes are indexed.
    if (!cached && payloadOfLatest(machine.root, args) != null) {
      reloadIfObserved(machine.root);
    }
  }

  /** Returns null unless the source's latest run had these arguments. */
  private static <A extends @Nullable Object, T extends @Nullable Object>
      @Nullable Map<String, Object> payloadOfLatest(Machine<A, T> machine, A args) {
    RunState<A, T> latest = machine.monitor.compute(machine::latest);
    return latest != null && Objects.equals(latest.getArgs(), args)
        ? machine.monitor.compute(() -> latest.payload)
        : null;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> void reloadIfObserved(
      Machine<A, T> machine) {
    machine.monitor.transact(
        () -> {
          if (machine.monitor.subscriberCount() > 0) {
            machine.repeat(RunKind.RELOAD);
          }
        });
  }

  /** The cache goes first, so that a listener which runs again on Initial finds nothing in it. */
  static <A extends @Nullable Object, T extends @Nullable Object> void clear(
      Machine<A, T> machine) {
    CacheLink<A, T> link = machine.cacheLink;
    if (link == null) {
      machine.root.monitor.transact(machine.root::clear);
      return;
    }
    Era era = link.store.clear();
    for (Machine<A, T> root : link.store.monitor.compute(link.store.roots::snapshot)) {
      root.monitor.transact(root::clear);
    }
    era.settled = true;
  }
}
