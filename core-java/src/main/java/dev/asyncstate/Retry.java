package dev.asyncstate;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The stage that turns a failed attempt into another one. A stream is retried until its first
 * value.
 */
final class Retry<A extends @Nullable Object, T extends @Nullable Object> extends Relay<A, T> {
  private final RetryPolicy policy;
  private final Stage<A, T> next;
  private int attempt = 1;
  private boolean answered;
  private @Nullable Timer backoff;

  private Retry(Call<A, T> outer, RetryPolicy policy, Stage<A, T> next) {
    super(outer);
    this.policy = policy;
    this.next = next;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> stage(
      RetryPolicy policy, Stage<A, T> next) {
    return call -> {
      Retry<A, T> retry = new Retry<>(call, policy, next);
      retry.inner = next.start(retry);
      return retry;
    };
  }

  @Override
  public int attempt() {
    return attempt;
  }

  @Override
  void onAnswered() {
    answered = true;
    Timer.cancel(backoff);
  }

  @Override
  public void onError(Throwable error) {
    int failed = attempt;
    if (answered || !policy.hasRetryAfter(failed)) {
      super.onError(error);
      return;
    }
    Monitor monitor = monitor();
    monitor.later(
        () -> {
          Duration delay = policy.delayAfter(failed, error, monitor.environment);
          monitor.transact(() -> backOff(delay, error));
        });
  }

  private void backOff(@Nullable Duration delay, Throwable error) {
    if (answered) {
      return;
    }
    if (delay == null) {
      super.onError(error);
    } else {
      backoff = monitor().after(delay, this::tryAgain);
    }
  }

  private void tryAgain() {
    attempt++;
    outer.onProgress(attempt, null);
    inner = next.start(this);
  }
}
