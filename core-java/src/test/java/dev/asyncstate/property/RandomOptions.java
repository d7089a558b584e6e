package dev.asyncstate.property;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Concurrency;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.Unobserved;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** Turns on a random set of options, and writes down which. */
final class RandomOptions {
  private final Game game;
  private final Random random;
  private final SourceBuilder<String, List<String>> builder;

  RandomOptions(Game game, SourceBuilder<String, List<String>> builder) {
    this.game = game;
    this.random = game.random;
    this.builder = builder;
  }

  void choose() {
    switch (random.nextInt(6)) {
      case 0 -> use("drop", () -> builder.concurrency(Concurrency.drop()));
      case 1 -> use("queue", () -> builder.concurrency(Concurrency.queue(2)));
      case 2 -> use("parallel", () -> builder.concurrency(Concurrency.parallel()));
      default -> {}
    }
    maybe("debounce", builder::debounce);
    maybe("throttle", builder::throttle);
    maybe("throttleLatest", builder::throttleLatest);
    maybe("delay", builder::delay);
    if (random.nextInt(10) == 0) {
      use("neverShowPending", builder::neverShowPending);
    } else {
      maybe("skipPendingFor", builder::skipPendingFor);
      maybe("keepPendingFor", builder::keepPendingFor);
    }
    maybe("timeout", time -> builder.timeout(time.plusMillis(50)));
    maybe("onSlow", time -> builder.onSlow(time.dividedBy(4), game.ledger::slow));
    maybe("retry", time -> builder.retry(RetryPolicy.fixed(2, time)));
    maybe("clearDataOnRun", time -> builder.clearDataOnRun());
    maybe("runOnSubscribe", time -> builder.defaultArgs("a").runOnSubscribe());
    maybe(
        "whenUnobserved",
        time -> builder.whenUnobserved(time, game.pick(List.of(Unobserved.values()))));
    maybe("keepIdleLanes", time -> builder.keepIdleLanes(1, time));
    if (random.nextBoolean()) {
      use("cache", this::cache);
    }
    maybe("reloadOn", time -> builder.reloadOn(game.signal));
    maybe("waitWhileOffline", time -> builder.waitWhileOffline(game.signal));
  }

  private void cache() {
    CachePolicy.Builder<String, List<String>> policy =
        CachePolicy.<String, List<String>>builder().maximumSize(2);
    maybe("freshFor", policy::freshFor);
    maybe("staleWhileRevalidate", time -> policy.staleWhileRevalidate());
    maybe("reloadOnExpiry", time -> policy.reloadOnExpiry());
    builder.cache(policy.build());
    game.data.cached = true;
  }

  private void maybe(String option, Consumer<Duration> setter) {
    if (random.nextInt(4) == 0) {
      Duration time = game.someTime();
      use(option + " " + time, () -> setter.accept(time));
    }
  }

  private void use(String option, Runnable setter) {
    game.note("option " + option);
    setter.run();
  }
}
