package dev.asyncstate;

/** Who asked for a run, which decides the stages that it goes past. */
enum RunKind {
  /** {@code run(args)}. */
  RUN,
  /** {@code refresh}. */
  REFRESH,
  /** A poller's turn. */
  POLL,
  /** {@code load(args)}, or a prefetch. */
  LOAD,
  /** The library's own refresh, after an invalidation, an expiry or a signal. */
  RELOAD,
  /** {@code set(stage)}: no producer, and no arguments of its own. */
  SET;

  boolean isRefresh() {
    return this == REFRESH || this == POLL || this == RELOAD;
  }

  /** Returns whether a fresh entry answers it. */
  boolean readsCache() {
    return this == RUN || joins();
  }

  /** Returns whether it shares a call that is under way. */
  boolean joins() {
    return this == LOAD || this == RELOAD;
  }
}
