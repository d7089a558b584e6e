package dev.asyncstate.internal.machine;

/** Something beside its sources that a registry clears and closes. Call outside any lock. */
public interface Member {
  /** Clears it, and returns the effects that this has. */
  Runnable prepareClear();

  void close();
}
