package dev.asyncstate.internal.machine;

import org.jspecify.annotations.Nullable;

/**
 * Decides when a run starts. Gates form a chain that ends at the machine, and act under its lock.
 */
@FunctionalInterface
public interface Gate<A extends @Nullable Object, T extends @Nullable Object> {
  /**
   * Passes the run on, aborts it, or keeps it. A gate that keeps it sets {@link RunState#work}, and
   * so learns if the run is aborted while it waits.
   */
  void offer(RunState<A, T> run);
}
