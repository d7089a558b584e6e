package dev.asyncstate;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.fixtures.TimingFixture;
import org.junit.jupiter.api.Test;

class OptionCombinationTest extends TimingFixture {

  @Test
  void pendingOptionsAreRefusedWhenPendingNeverShowsInEitherOrder() {
    assertThatThrownBy(() -> timed().neverShowPending().skipPendingFor(ofMillis(1)))
        .hasMessageContainingAll("neverShowPending", "skipPendingFor");
    assertThatThrownBy(() -> timed().skipPendingFor(ofMillis(1)).neverShowPending())
        .hasMessageContainingAll("neverShowPending", "skipPendingFor");
    assertThatThrownBy(() -> timed().neverShowPending().keepPendingFor(ofMillis(1)))
        .hasMessageContainingAll("neverShowPending", "keepPendingFor");
    assertThatThrownBy(() -> timed().keepPendingFor(ofMillis(1)).neverShowPending())
        .hasMessageContainingAll("neverShowPending", "keepPendingFor");
  }

  @Test
  void aSlowCallbackPastTheTimeoutIsRefusedUnlessRetriesCanReachIt() {
    var options = timed().timeout(ofMillis(50)).onSlow(ofMillis(80), run -> log.add(stamp("slow")));
    assertThatThrownBy(options::build).hasMessageContainingAll("onSlow", "timeout");
    options.retry(RetryPolicy.fixed(1, ofMillis(10))).build().run("a");
    advanceTo(500);
    assertThat(log).containsExactly("slow@80");
  }

  @Test
  void impossibleSettingsAreRefusedByName() {
    assertThatThrownBy(() -> builder().runOnSubscribe().build())
        .hasMessageContainingAll("runOnSubscribe", "producer");
    assertThatThrownBy(() -> Concurrency.queue(0)).hasMessageContaining("maxWaiting");
    assertThatThrownBy(() -> RetryPolicy.fixed(-1, ofMillis(1))).hasMessageContaining("retries");
    assertThatThrownBy(() -> RetryPolicy.exponential(1, ofMillis(2), ofMillis(1)))
        .hasMessageContainingAll("cap", "first delay");
    assertThatThrownBy(() -> RetryPolicy.fixed(1, ofMillis(1)).withJitter(Double.NaN))
        .hasMessageContaining("jitter");
    assertThatThrownBy(() -> builder().concurrency(null)).hasMessageContaining("concurrency must");
    assertThatThrownBy(() -> builder().retry(null)).hasMessageContaining("retry must");
    assertThatThrownBy(() -> builder().reloadOn(null)).hasMessageContaining("reloadOn");
    assertThatThrownBy(() -> builder().waitWhileOffline(null))
        .hasMessageContaining("waitWhileOffline");
  }

  @Test
  void timeSpentWaitingCountsTowardNeitherTimeoutNorSlowness() {
    var source =
        timed()
            .debounce(ofMillis(200))
            .delay(ofMillis(200))
            .concurrency(Concurrency.queue(1))
            .timeout(ofMillis(350))
            .onSlow(ofMillis(320), run -> log.add("slow"))
            .build();
    source.run("a300");
    advanceTo(210);
    var second = source.run("b300");
    advanceTo(2000);
    assertThat(starts).containsExactly("a300@400", "b300@700");
    assertOutcome(second, "success(b300) B300");
    assertThat(log).isEmpty();
  }

  @Test
  void aHeldResultNeitherTimesOutNorCountsAsSlow() {
    var run =
        timed()
            .keepPendingFor(ofMillis(500))
            .timeout(ofMillis(200))
            .onSlow(ofMillis(150), slow -> log.add("slow"))
            .build()
            .run("a");
    advanceTo(500);
    assertOutcome(run, "success(a) A");
    assertThat(log).isEmpty();
  }

  @Test
  void aQueueWaitsForRetriesAndHeldResults() {
    var source =
        timed()
            .concurrency(Concurrency.queue(2))
            .retry(RetryPolicy.fixed(1, ofMillis(50)))
            .keepPendingFor(ofMillis(200))
            .build();
    source.run("bad");
    source.run("a");
    source.run("b");
    advanceTo(2000);
    assertThat(starts).containsExactly("bad@0", "bad@150", "a@250", "b@450");
  }

  @Test
  void aParallelRunKeepsItsHeldResultWhenANewerOneStarts() {
    var source = timed().concurrency(Concurrency.parallel()).keepPendingFor(ofMillis(300)).build();
    var seen = timeline(source);
    var first = source.run("a");
    advanceTo(150);
    source.run("b");
    advanceTo(1000);
    assertOutcome(first, "success(a) A");
    assertThat(seen).containsExactly("pending(a)@0", "pending(b)@150", "success(b) B@300");
  }

  @Test
  void anOlderParallelRunRetriesUnseen() {
    var source =
        timed()
            .concurrency(Concurrency.parallel())
            .retry(RetryPolicy.fixed(1, ofMillis(50)))
            .build();
    var old = source.run("bad");
    source.run("a500");
    var seen = timeline(source);
    advanceTo(1000);
    assertOutcome(old, "failure(bad)");
    assertThat(seen).containsExactly("success(a500) A500@500");
  }

  @Test
  void retriesGoPastTheGatesAndDoNotRestartTheSkippedWait() {
    var source =
        timed()
            .debounce(ofMillis(100))
            .throttle(ofSeconds(1))
            .skipPendingFor(ofMillis(200))
            .retry(RetryPolicy.fixed(1, ofMillis(50)))
            .build();
    var seen = timeline(source);
    source.run("bad");
    advanceTo(2000);
    assertThat(starts).containsExactly("bad@100", "bad@250");
    assertThat(seen).containsExactly("pending(bad)@300", "failure(bad)@350");
  }
}
