package dev.asyncstate;

/** What a fork takes from its original, beside the options and a copy of the payload. */
public enum ForkOption {
  /** Starts from the original's settled state, without its unconfirmed writes. */
  KEEP_STATE,
  /** Uses the original's cache and storage. Otherwise it has an empty cache, in memory only. */
  SHARE_CACHE
}
