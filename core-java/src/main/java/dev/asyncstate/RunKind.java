package dev.asyncstate;

/** Who asked for a run, which decides the stages that it goes past. */
enum RunKind {
  /** {@code run(args)}. */
  RUN,
  /** {@code refresh()}. */
  REFRESH,
  /** A poller's turn. */
  POLL,
  /** {@code set(stage)}: no producer, and no arguments of its own. */
  SET;

  boolean isRefresh() {
    return this == REFRESH || this == POLL;
  }
}
