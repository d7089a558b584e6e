package dev.asyncstate.internal.storage;

import java.util.List;

/**
 * Work on a whole storage, done in short steps between reads and writes. Used by the worker alone.
 */
interface Sweep {
  /** Does a little, adds the effects that this has, and returns whether it is done. */
  boolean step(List<Runnable> effects);

  /** Gives up. */
  void close();
}
