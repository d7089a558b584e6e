package dev.asyncstate.internal.keyed;

import dev.asyncstate.internal.data.CacheOptions;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.support.Roster;
import org.jspecify.annotations.Nullable;

/**
 * The sources that show one set of records under one lock: a source, its lanes and bound sources,
 * and the forks that share its cache. Unless noted, call inside a transaction.
 */
public final class Family<A extends @Nullable Object, T extends @Nullable Object> {
  public final Records<A, T> records;

  /** The open sources that have no parent. */
  private final Roster<Machine<A, T>> roots = new Roster<>();

  public Family(Records<A, T> records) {
    this.records = records;
  }

  /** Makes the family of a source with no cache. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Family<A, T> uncached(
      Monitor monitor) {
    return new Family<>(
        new Records<>(monitor, CacheOptions.<A, T>keepNothing(), /* stored= */ false));
  }

  public Roster.Slot<Machine<A, T>> join(Machine<A, T> root) {
    return roots.add(root);
  }

  public void leave(Roster.@Nullable Slot<Machine<A, T>> slot) {
    if (Roster.Slot.leave(slot) && roots.size() == 0) {
      records.close();
    }
  }

  /** Empties the records and resets every source, in one step. Call for any source at all. */
  public static <A extends @Nullable Object, T extends @Nullable Object> void clear(
      Machine<A, T> machine) {
    Viewer<A, T> viewer = Viewer.find(machine);
    if (viewer == null) {
      machine.clear();
      return;
    }
    // Records first: a bound source keeps its key through a reset, and would show what that holds.
    viewer.records.clear();
    viewer.family.roots.snapshot().forEach(Machine::clear);
  }
}
