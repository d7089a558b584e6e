package dev.asyncstate.internal.timing;

import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.delivery.Timer;
import dev.asyncstate.internal.machine.Call;
import dev.asyncstate.internal.machine.ForwardingCall;
import dev.asyncstate.internal.machine.Stage;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The stage that turns a failed attempt into another one. A stream is retried until its first
 * value.
 */
public final class Retry<A extends @Nullable Object, T extends @Nullable Object>
    extends ForwardingCall<A, T> {
  private final Backoff policy;
  private final Stage<A, T> next;
  private int attempt = 1;
  private boolean answered;
  private @Nullable Timer backoff;

  private Retry(Call<A, T> outer, Backoff policy, Stage<A, T> next) {
    super(outer);
    this.policy = policy;
    this.next = next;
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> stage(
      Backoff policy, Stage<A, T> next) {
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
  public void onAnswered() {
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
      backoff = monitor().after(delay, () -> tryAgain(error));
    }
  }

  private void tryAgain(Throwable lastError) {
    attempt++;
    outer.onProgress(attempt, null, lastError);
    inner = next.start(this);
  }
}
