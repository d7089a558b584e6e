package dev.asyncstate.internal.machine;

/** Who asked for a run, which decides the stages that it goes past. */
public enum RunKind {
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
  /** The library's own first load of a key, for a subscriber. */
  OPEN,
  /** Adds a part, such as a page, to the value that shows. It makes that no newer. */
  EXTEND,
  /** A mutation's write, which goes on when nobody waits for it. */
  SEND,
  /** {@code set(stage)}: no producer, and no arguments of its own. */
  SET;

  public boolean isRefresh() {
    return this == REFRESH || this == POLL || this == RELOAD;
  }

  /** Returns whether a fresh entry answers it. */
  public boolean readsCache() {
    return this == RUN || joins();
  }

  /** Returns whether it shares a call that is under way. */
  public boolean joins() {
    return this == LOAD || isAutomatic();
  }

  /** Returns whether no caller would hear of it being dropped, and so none would ask again. */
  public boolean isAutomatic() {
    return this == RELOAD || this == OPEN;
  }
}
