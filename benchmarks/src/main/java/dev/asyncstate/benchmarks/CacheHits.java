package dev.asyncstate.benchmarks;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Source;
import java.time.Duration;

/** A fresh entry answers. */
final class CacheHits {
  private static final Duration LIFETIME = Duration.ofHours(1);

  private CacheHits() {}

  /** With changing keys each hit is also a transition; with one key the entry already shows. */
  static final class Ours extends Workload {
    private final Source<Integer, Integer> source =
        Source.<Integer, Integer>builder()
            .sync(context -> context.getArgs())
            .cache(
                CachePolicy.<Integer, Integer>builder()
                    .freshFor(LIFETIME)
                    .maximumSize(10_000)
                    .build())
            .build();
    private final boolean oneKey;

    Ours(boolean oneKey) {
      this.oneKey = oneKey;
      source.subscribe(state -> last = state);
      stepThroughKeys();
    }

    @Override
    protected void step() {
      receive(source.run(oneKey ? Integer.valueOf(1) : nextKey()).getOutcome());
    }
  }

  static final class WithCaffeine extends Workload {
    private final AsyncLoadingCache<Integer, Integer> cache =
        Caffeine.newBuilder()
            .expireAfterWrite(LIFETIME)
            .maximumSize(10_000)
            .executor(Runnable::run)
            .buildAsync(key -> key);
    private final boolean oneKey;

    WithCaffeine(boolean oneKey) {
      this.oneKey = oneKey;
      stepThroughKeys();
    }

    @Override
    protected void step() {
      receive(cache.get(oneKey ? Integer.valueOf(1) : nextKey()).join());
    }
  }
}
