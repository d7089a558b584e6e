package dev.asyncstate;

/** The five kinds of {@link AsyncState}. */
public enum Status {
  /** Nothing has happened yet, or the source was reset. */
  INITIAL,
  /** A run is under way. */
  PENDING,
  /** A value arrived. */
  SUCCESS,
  /** An error arrived. */
  FAILURE,
  /** A run was stopped before it had a result. */
  ABORTED
}
