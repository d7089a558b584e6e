package dev.asyncstate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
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
      family(machine).forEach(Invalidation::reloadIfObserved);
    }
  }

  static <A extends @Nullable Object, T extends @Nullable Object> void one(
      Machine<A, T> machine, A args) {
    CacheLink<A, T> link = machine.cacheLink;
    if (link != null) {
      link.store.invalidate(link.store.keyOf(args, machine.payload()));
    }
    if (machine.options.cache != null) {
      return;
    }
    // With no cache there is no index of who shows what.
    for (Machine<A, T> member : family(machine.root)) {
      RunState<A, T> latest = member.monitor.compute(member::latest);
      if (latest != null && Objects.equals(latest.getArgs(), args)) {
        reloadIfObserved(member);
      }
    }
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
    List<Machine<A, T>> roots = Collections.singletonList(machine.root);
    if (link != null) {
      link.store.clear();
      roots = link.store.monitor.compute(link.store.roots::snapshot);
    }
    for (Machine<A, T> root : roots) {
      root.monitor.transact(root::clear);
    }
  }

  private static <A extends @Nullable Object, T extends @Nullable Object>
      List<Machine<A, T>> family(Machine<A, T> root) {
    List<Machine<A, T>> members = new ArrayList<>();
    members.add(root);
    Lanes.list(root).values().forEach(lane -> members.add(lane.machine));
    return members;
  }
}
