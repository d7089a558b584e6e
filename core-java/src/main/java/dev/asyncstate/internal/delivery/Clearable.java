package dev.asyncstate.internal.delivery;

/** A state that a log-out empties. What was derived from it before must then be forgotten too. */
public interface Clearable {
  /** Returns how often it has been cleared. Needs no lock. */
  int clearCount();
}
