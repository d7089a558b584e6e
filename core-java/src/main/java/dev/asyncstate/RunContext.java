package dev.asyncstate;

import dev.asyncstate.internal.attempts.Attempt;
import dev.asyncstate.internal.attempts.ChildRuns;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Payloads;
import java.util.Map;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * What a producer knows about its attempt. Safe from any thread. The library implements it, and may
 * add methods. Their defaults reach the real context through any wrapper that passes on {@link
 * #getAbortReason()}, as Kotlin's {@code by} does.
 *
 * @param <A> the arguments of a run
 * @param <T> the source's value
 */
public interface RunContext<A extends @Nullable Object, T extends @Nullable Object> {
  /** Returns the arguments of the run. */
  A getArgs();

  /** Returns the source's payload as it was when the run started. */
  Map<String, Object> getPayload();

  /**
   * Returns the user that this run is for, which no later switch changes. For a source that is the
   * payload's entry {@code "user"}, which {@link Registry#switchUser} sets. For a write it is the
   * user who made it, also after a restart.
   *
   * @throws IllegalStateException if no user has been named
   */
  default String getRunUser() {
    RunContext<?, ?> real = Attempt.behind(this);
    return real != null ? real.getRunUser() : Payloads.requireUser(Payloads.userOf(getPayload()));
  }

  /** Returns the source's last Success before the run started, or null if it had none. */
  AsyncState.@Nullable Success<A, T> getLastSuccess();

  /**
   * Returns a random text that is the same for every attempt of this run, and for a write in an
   * {@link Outbox} also after a restart. Send it along, so that the server can ignore a repeat.
   */
  default String getIdempotencyKey() {
    RunContext<?, ?> real = Attempt.behind(this);
    if (real == null) {
      throw new UnsupportedOperationException(
          "A context of your own must override getIdempotencyKey");
    }
    return real.getIdempotencyKey();
  }

  /** Returns whether this run is a write in an {@link Outbox}, which {@link #abort} discards. */
  default boolean isInOutbox() {
    RunContext<?, ?> real = Attempt.behind(this);
    return real != null && real.isInOutbox();
  }

  /** Returns the number of this attempt, counted from 1. */
  int getAttempt();

  /** Returns whether this attempt was cut short. Its result will be discarded. */
  boolean isAborted();

  /** Returns why this attempt was cut short, or null if it was not. */
  @Nullable AbortReason getAbortReason();

  /**
   * Closes the hook, once, if this attempt is cut short, and never if it ends by itself. A hook
   * added after the abort is closed at once.
   */
  void onAbort(AutoCloseable hook);

  /**
   * Closes the hook, once, however this attempt ends, after any {@link #onAbort} hooks. A hook
   * added after the end is closed at once.
   */
  void onFinish(AutoCloseable hook);

  /**
   * Cancels the future if this attempt is cut short, and returns it. Cancelling a future does not
   * reach the one that it was derived from, so wrap the future that the HTTP client returns: {@code
   * token.thenCompose(t -> ctx.cancelOnAbort(client.sendAsync(request(t), handler)))}.
   */
  default <F extends Future<?>> F cancelOnAbort(F future) {
    Check.notNull(future, "future");
    onAbort(() -> future.cancel(true));
    return future;
  }

  /** Shows how far the work has come, from 0 to 1, in {@link AsyncState.Pending#getProgress()}. */
  void reportProgress(double fraction);

  /**
   * Gives up this run, whose outcome becomes Aborted. The source shows that only if it shows
   * Pending, so a producer can decline a run and leave the state as it was.
   */
  void abort();

  /**
   * Runs another source, and aborts that run if this attempt is cut short. If it already was, the
   * child is left alone and the returned run is Aborted.
   */
  <B extends @Nullable Object, R extends @Nullable Object> Run<B, R> runChild(
      Source<B, R> child, B args);

  /**
   * Like {@link #runChild}, with {@link Source#load}: for a child that other parents use too. They
   * share its entry and its call, and an abort of this attempt ends only this attempt's wait.
   */
  default <B extends @Nullable Object, R extends @Nullable Object> Run<B, R> loadChild(
      Source<B, R> child, B args) {
    return ChildRuns.start(this, child, args, () -> child.load(args));
  }
}
