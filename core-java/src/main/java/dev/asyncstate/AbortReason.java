package dev.asyncstate;

/** Why a run, or one attempt of it, was cut short. */
public enum AbortReason {
  /** Someone called {@code abort}, or the last waiter left. */
  REQUESTED,
  /** A newer run or a direct write took its place. */
  SUPERSEDED,
  /** It was turned away before it started. */
  DROPPED,
  /** Its source was closed. */
  CLOSED,
  /** The attempt passed its timeout. Only a producer sees this: the run itself fails or retries. */
  TIMED_OUT
}
