package dev.asyncstate.internal.machine;

import org.jspecify.annotations.Nullable;

/** Stands between a run and its state, to show either later than it happened. */
public interface Display<A extends @Nullable Object, T extends @Nullable Object> {
  /** Starts a run that has just become the owner. */
  Work start(RunState<A, T> run, Stage<A, T> pipeline);

  /** The owner's producer has returned without a result. */
  void reveal(RunState<A, T> run);
}
