package dev.asyncstate;

/** Whatever a run is waiting for. */
@FunctionalInterface
interface Work {
  /** Stops it, under the lock. Nothing is reported afterwards. Harmless once it has ended. */
  void cancel(AbortReason reason);
}
