package dev.asyncstate;

import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Durations;
import dev.asyncstate.internal.timing.Backoff;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * When to call a producer again after it fails. By default every error is retried. Immutable, and
 * safe to share between sources.
 */
public final class RetryPolicy {
  private static final double DEFAULT_JITTER = 0.5;

  private final int retries;
  private final long firstNanos;
  private final long capNanos;
  private final double jitter;
  private final BiPredicate<? super Throwable, Integer> condition;
  private final Function<? super Throwable, @Nullable Duration> delayFromError;

  private RetryPolicy(
      int retries,
      long firstNanos,
      long capNanos,
      double jitter,
      BiPredicate<? super Throwable, Integer> condition,
      Function<? super Throwable, @Nullable Duration> delayFromError) {
    this.retries = retries;
    this.firstNanos = firstNanos;
    this.capNanos = capNanos;
    this.jitter = jitter;
    this.condition = condition;
    this.delayFromError = delayFromError;
  }

  /**
   * Retries up to this many times, after the same delay each time. Two retries make three calls.
   */
  public static RetryPolicy fixed(int retries, Duration delay) {
    return exponential(retries, delay, delay).withJitter(0);
  }

  /** Retries up to this many times, doubling the delay up to the cap, with a jitter of 0.5. */
  public static RetryPolicy exponential(int retries, Duration firstDelay, Duration cap) {
    Check.atLeast(0, retries, "retries");
    Check.notNegative(firstDelay, "retry delay");
    if (Check.notNegative(cap, "retry cap").compareTo(firstDelay) < 0) {
      throw new IllegalArgumentException(
          "retry cap " + cap + " is less than the first delay " + firstDelay);
    }
    return new RetryPolicy(
        retries,
        Durations.nanos(firstDelay),
        Durations.nanos(cap),
        DEFAULT_JITTER,
        (error, attempt) -> true,
        error -> null);
  }

  /**
   * Returns a policy that shortens each delay by a random part, up to this fraction from 0 to 1.
   */
  public RetryPolicy withJitter(double fraction) {
    return new RetryPolicy(
        retries,
        firstNanos,
        capNanos,
        Check.fraction(fraction, "jitter"),
        condition,
        delayFromError);
  }

  /** Returns a policy that retries only the errors that meet the condition. */
  public RetryPolicy retryIf(Predicate<? super Throwable> condition) {
    Check.notNull(condition, "retryIf");
    return retryIf((error, attempt) -> condition.test(error));
  }

  /**
   * Returns a policy that retries only if the condition holds for the error and the number of the
   * attempt that failed, counted from 1. A condition that throws means no retry.
   */
  public RetryPolicy retryIf(BiPredicate<? super Throwable, Integer> condition) {
    return new RetryPolicy(
        retries, firstNanos, capNanos, jitter, Check.notNull(condition, "retryIf"), delayFromError);
  }

  /**
   * Returns a policy that takes the delay from the error, as for {@code Retry-After}. That delay
   * has no jitter and no cap, and a negative one counts as zero. On null the policy's own applies.
   */
  public RetryPolicy delayFrom(Function<? super Throwable, @Nullable Duration> delay) {
    return new RetryPolicy(
        retries, firstNanos, capNanos, jitter, condition, Check.notNull(delay, "delayFrom"));
  }

  Backoff backoff() {
    return new Backoff() {
      @Override
      public boolean hasRetryAfter(int attempt) {
        return attempt <= retries;
      }

      @Override
      public @Nullable Duration delayAfter(int attempt, Throwable error, Environment environment) {
        return delay(attempt, error, environment);
      }
    };
  }

  private @Nullable Duration delay(int attempt, Throwable error, Environment environment) {
    if (!environment.askSafely(() -> condition.test(error, attempt), false)) {
      return null;
    }
    Duration asked =
        environment.<@Nullable Duration>askSafely(() -> delayFromError.apply(error), null);
    if (asked != null) {
      return asked.isNegative() ? Duration.ZERO : asked;
    }
    long nanos = Math.min(capNanos, (long) Math.scalb((double) firstNanos, attempt - 1));
    long cut =
        nanos == Long.MAX_VALUE
            ? 0
            : (long) (nanos * jitter * ThreadLocalRandom.current().nextDouble());
    return Duration.ofNanos(nanos - cut);
  }
}
