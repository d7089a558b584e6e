package dev.asyncstate.concurrent;

/** What remains of a model's operation. Other threads may act before it is taken. */
public interface Step {
  /** Returns the step after this one, or null if the operation is over. */
  Step take();
}
