package dev.asyncstate.internal.machine;

import dev.asyncstate.AbortReason;

/** Whatever a run is waiting for. */
@FunctionalInterface
public interface Work {
  /** Stops it, under the lock. Nothing is reported afterwards. Harmless once it has ended. */
  void cancel(AbortReason reason);
}
