package dev.asyncstate.internal.timing;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Unobserved;
import dev.asyncstate.fixtures.TimingFixture;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DurationLimitsTest extends TimingFixture {

  private static final Duration FOREVER = ChronoUnit.FOREVER.getDuration();

  private Map<String, Consumer<Duration>> options() {
    return Map.ofEntries(
        Map.entry("debounce", builder()::debounce),
        Map.entry("throttle", builder()::throttle),
        Map.entry("throttleLatest", builder()::throttleLatest),
        Map.entry("delay", builder()::delay),
        Map.entry("skipPendingFor", builder()::skipPendingFor),
        Map.entry("keepPendingFor", builder()::keepPendingFor),
        Map.entry("timeout", builder()::timeout),
        Map.entry("onSlow", duration -> builder().onSlow(duration, run -> {})),
        Map.entry(
            "whenUnobserved", duration -> builder().whenUnobserved(duration, Unobserved.ABORT)),
        Map.entry("retry delay", duration -> RetryPolicy.fixed(1, duration)),
        Map.entry("retry cap", duration -> RetryPolicy.exponential(1, Duration.ZERO, duration)));
  }

  @Test
  void aNegativeOrNullDurationIsRefusedByName() {
    options()
        .forEach(
            (name, option) -> {
              assertThatThrownBy(() -> option.accept(Duration.ofNanos(-1)))
                  .isInstanceOf(IllegalArgumentException.class)
                  .hasMessageContainingAll(name, "negative");
              assertThatThrownBy(() -> option.accept(null))
                  .isInstanceOf(NullPointerException.class)
                  .hasMessageContainingAll(name, "must not be null");
            });
  }

  @Test
  void anEndlessWaitNeverEndsButCanBeAborted() {
    for (var options :
        List.of(
            timed().debounce(FOREVER),
            timed().delay(FOREVER),
            timed().throttleLatest(FOREVER),
            timed().keepPendingFor(FOREVER),
            timed().retry(RetryPolicy.fixed(1, FOREVER)),
            timed().retry(RetryPolicy.exponential(1, FOREVER, FOREVER)),
            timed().retry(RetryPolicy.fixed(1, ofMillis(1)).delayFrom(error -> FOREVER)))) {
      var source = options.build();
      source.run("bad");
      advance(1);
      var run = source.run("bad");
      time.advanceBy(ofDays(3650));
      assertThat(run.getOutcome()).isNull();
      assertThat(time.pendingTimers()).isZero();
      source.abort();
      assertOutcome(run, "requested(bad)");
    }
  }

  @Test
  void anEndlessLimitIsNeverReached() {
    var source =
        timed()
            .timeout(FOREVER)
            .skipPendingFor(FOREVER)
            .throttle(FOREVER)
            .onSlow(FOREVER, run -> log.add("slow"))
            .whenUnobserved(FOREVER, Unobserved.RESET)
            .build();
    source.subscribe(state -> {}).close();
    source.run("a");
    assertState(source, "initial");
    time.advanceBy(ofDays(36_500));
    assertOutcome(source.run("b"), "dropped(b) A");
    assertState(source, "success(a) A");
    assertThat(log).isEmpty();
  }

  @Test
  void doublingTowardAnEndlessCapNeverWrapsAround() {
    var run =
        timed()
            .retry(RetryPolicy.exponential(Integer.MAX_VALUE, ofDays(1), FOREVER).withJitter(0))
            .build()
            .run("bad");
    time.advanceBy(ofDays(100_000));
    assertThat(starts).hasSize(17);
    assertThat(run.getOutcome()).isNull();
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 1})
  void changingTheWallClockMovesNoTimer(int days) {
    var source =
        timed()
            .debounce(ofMillis(20))
            .throttleLatest(ofMillis(500))
            .delay(ofMillis(20))
            .skipPendingFor(ofMillis(20))
            .keepPendingFor(ofMillis(200))
            .timeout(ofMillis(150))
            .build();
    var seen = timeline(source);
    source.run("a");
    for (int at = 10; at <= 1000; at += 10) {
      time.shiftWallClock(ofDays(days));
      advanceTo(at);
      if (at == 300) {
        source.run("b");
      }
    }
    assertThat(seen)
        .containsExactly(
            "pending(a)@60", "success(a) A@260", "pending(b) A@560", "success(b) B@760");
  }
}
