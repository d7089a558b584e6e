package dev.asyncstate.concurrent;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Concurrency;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.SourceBuilder;
import java.time.Duration;

/** Options that bring different units into a race. */
enum OptionSet {
  PLAIN,
  DEBOUNCE,
  QUEUE,
  PARALLEL,
  RETRY_AND_TIMEOUT,
  KEEP_PENDING,
  CACHE,
  CACHE_WITH_TIMERS;

  /** So short that real timers fire in the middle of a round. */
  private static final Duration MOMENT = Duration.ofNanos(50_000);

  SourceBuilder<Integer, Integer> applyTo(SourceBuilder<Integer, Integer> builder) {
    CachePolicy.Builder<Integer, Integer> cache =
        CachePolicy.<Integer, Integer>builder().freshFor(Duration.ofHours(1)).maximumSize(2);
    return switch (this) {
      case PLAIN -> builder;
      case DEBOUNCE -> builder.debounce(MOMENT);
      case QUEUE -> builder.concurrency(Concurrency.queue(3));
      case PARALLEL -> builder.concurrency(Concurrency.parallel());
      case RETRY_AND_TIMEOUT -> builder.retry(RetryPolicy.fixed(1, MOMENT)).timeout(MOMENT);
      case KEEP_PENDING -> builder.keepPendingFor(MOMENT);
      case CACHE -> builder.cache(cache.build());
      case CACHE_WITH_TIMERS ->
          builder
              .cache(cache.staleWhileRevalidate().build())
              .retry(RetryPolicy.fixed(1, MOMENT))
              .skipPendingFor(MOMENT)
              .keepPendingFor(MOMENT);
    };
  }
}
