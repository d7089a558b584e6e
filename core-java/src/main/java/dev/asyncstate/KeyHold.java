package dev.asyncstate;

/**
 * A claim on a source's work for some arguments, from {@link Source#hold}. Safe from any thread.
 * The library implements it, and may add methods.
 */
public interface KeyHold extends Subscription {
  /** Lets go, which ends all work for the arguments unless another holder has equal ones. */
  @Override
  void close();

  /** Lets go, and leaves the work to go on. */
  void detach();

  /**
   * Calls the callback once, as soon as the source has no run that still lacks its outcome. A run
   * that is aborted before it shows Pending publishes nothing, so a screen that waits for its key
   * learns here that it will not come. It is not called after letting go.
   */
  void onSettled(Runnable callback);
}
