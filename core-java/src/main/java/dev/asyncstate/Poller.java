package dev.asyncstate;

/**
 * Repeats a run. It waits for each outcome and then for the interval, so polls never overlap, and
 * it carries on after a failure. Safe from any thread, and from inside a listener or callback. The
 * library implements it, and may add methods.
 */
public interface Poller extends Subscription {
  /** Starts no more polls until {@link #resume()}. One that is under way finishes. */
  void pause();

  /** Ends a pause with a poll at once. Does nothing if the poller is not paused. */
  void resume();

  /** Polls at once, even while paused, unless a poll is under way. The interval starts anew. */
  void pollNow();

  /** Sets the run count to zero and starts over: with a poll at once, unless paused or polling. */
  void reset();

  /** Returns how many polls have been started since the start or the last reset. */
  long getRunCount();

  /** Returns whether {@link #pause()} is in force. */
  boolean isPaused();

  /** Returns whether polling has stopped for good: closed, by its condition, or with its source. */
  boolean isClosed();

  /** Stops for good, and aborts a poll that is under way. */
  @Override
  void close();
}
