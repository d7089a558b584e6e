package dev.asyncstate;

/** What a fork takes from its original, beside the options and a copy of the payload. */
public enum ForkOption {
  /** Starts from the original's settled state, without its unconfirmed writes. */
  KEEP_STATE,
  /**
   * Shares the original's cache, storage and source of truth's rows, if it has any. Otherwise its
   * cache is empty, in memory only.
   */
  SHARE_CACHE
}
