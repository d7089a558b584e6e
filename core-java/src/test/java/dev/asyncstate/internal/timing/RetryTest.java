package dev.asyncstate.internal.timing;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Source;
import dev.asyncstate.fixtures.TimingFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RetryTest extends TimingFixture {

  private final List<Long> attempts = new ArrayList<>();

  @Test
  void pendingShowsEachAttemptAndOnlyTheLastErrorIsPublished() {
    var source = failing(RetryPolicy.fixed(2, ofMillis(100)));
    source.subscribe(
        state ->
            log.add(
                stamp(
                    state instanceof AsyncState.Pending<?, ?> pending
                        ? "attempt " + pending.getAttempt()
                        : state.isFailure() ? state.getError().getMessage() : "initial")));
    source.run("a");
    advanceTo(1000);
    assertThat(log)
        .containsExactly(
            "initial@0", "attempt 1@0", "attempt 2@100", "attempt 3@200", "error 3@200");
  }

  @Test
  void aLaterAttemptCanSucceedAndEachRunCountsAnew() {
    var source =
        builder()
            .retry(RetryPolicy.fixed(3, ofMillis(100)))
            .sync(
                context -> {
                  if (context.getAttempt() < 2) {
                    throw boom;
                  }
                  return "try " + context.getAttempt();
                })
            .build();
    var first = source.run("a");
    advance(100);
    var second = source.run("b");
    advance(100);
    assertOutcome(first, "success(a) try 2");
    assertOutcome(second, "success(b) try 2");
  }

  @Test
  void delaysDoubleUpToTheCap() {
    failing(RetryPolicy.exponential(4, ofMillis(100), ofMillis(350)).withJitter(0)).run("a");
    advanceTo(5000);
    assertThat(attempts).containsExactly(0L, 100L, 300L, 650L, 1000L);
  }

  @Test
  void jitterVariesDelaysAndNeverPassesTheCap() {
    failing(RetryPolicy.exponential(200, ofSeconds(1), ofSeconds(1))).run("a");
    advanceTo(300_000);
    List<Long> gaps = new ArrayList<>();
    for (int i = 1; i < attempts.size(); i++) {
      gaps.add(attempts.get(i) - attempts.get(i - 1));
    }
    assertThat(gaps)
        .hasSize(200)
        .allMatch(gap -> gap >= 500 && gap <= 1000)
        .anyMatch(gap -> gap < 750)
        .anyMatch(gap -> gap > 750);
  }

  @Test
  void thePredicateSeesErrorAndAttemptAndCanStop() {
    var run =
        failing(
                RetryPolicy.fixed(9, ofMillis(100))
                    .retryIf(
                        (error, attempt) -> {
                          log.add(error.getMessage() + "/" + attempt);
                          return attempt < 2;
                        }))
            .run("a");
    advanceTo(5000);
    assertThat(log).containsExactly("error 1/1", "error 2/2");
    assertThat(run.getOutcome().getError()).hasMessage("error 2");
  }

  @Test
  void aThrowingPredicateLeavesTheProducersError() {
    var run =
        failing(
                RetryPolicy.fixed(9, ofMillis(100))
                    .retryIf(
                        (error, attempt) -> {
                          throw boom;
                        }))
            .run("a");
    claimUncaught(boom);
    assertThat(run.getOutcome().getError()).hasMessage("error 1");
  }

  @Test
  void aDelayFromTheErrorBeatsThePolicysOwn() {
    var asked = Map.of("error 1", ofMillis(700), "error 3", ofMillis(-5));
    failing(RetryPolicy.fixed(3, ofMillis(100)).delayFrom(error -> asked.get(error.getMessage())))
        .run("a");
    advanceTo(5000);
    assertThat(attempts).containsExactly(0L, 700L, 800L, 800L);
  }

  @Test
  void zeroRetriesFailAtOnce() {
    assertOutcome(failing(RetryPolicy.fixed(0, ofMillis(100))).run("a"), "failure(a)");
  }

  @Test
  void aStreamIsRetriedOnlyUntilItsFirstValue() {
    var source = manualStream().retry(RetryPolicy.fixed(5, ofMillis(100))).build();
    source.run("a");
    streams.get(0).onFinish(() -> log.add(stamp("finish")));
    streams.get(0).fail(boom);
    advanceTo(100);
    streams.get(1).emit("x");
    streams.get(1).fail(boom);
    advanceTo(5000);
    assertThat(streams).hasSize(2);
    assertState(source, "failure(a) x");
    assertThat(log).containsExactly("finish@0");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anAbortedRunKeepsItsDataAndIsNeitherFailedNorRetried(boolean byClosing) {
    var source =
        builder()
            .retry(RetryPolicy.fixed(3, ofMillis(10)))
            .async(
                context -> {
                  calls.add(context);
                  return after(1000, () -> answer(context));
                })
            .build();
    source.set("A");
    source.run("bad").onFailure(error -> log.add("failed"));
    advanceTo(200);
    if (byClosing) {
      source.close();
    } else {
      source.abort();
    }
    advanceTo(10_000);
    assertState(source, byClosing ? "closed(bad) A" : "requested(bad) A");
    assertThat(calls).hasSize(1);
    assertThat(log).isEmpty();
  }

  private Source<String, String> failing(RetryPolicy policy) {
    return builder()
        .retry(policy)
        .sync(
            context -> {
              attempts.add(time.elapsed().toMillis());
              throw new IllegalStateException("error " + context.getAttempt());
            })
        .build();
  }
}
