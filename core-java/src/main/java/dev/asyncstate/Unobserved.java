package dev.asyncstate;

/**
 * What a source does once it has had no subscriber for a while. See {@link
 * SourceBuilder#whenUnobserved}.
 */
public enum Unobserved {
  /** Aborts every run, and so stops a stream. */
  ABORT,
  /** Pauses the source's pollers. The next subscriber resumes them, with a poll at once. */
  PAUSE_POLLING,
  /** Resets the source to Initial. */
  RESET
}
