package dev.asyncstate.internal.timing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.fixtures.TimingFixture;
import org.junit.jupiter.api.Test;

class SkipPendingTest extends TimingFixture {

  @Test
  void onlyARunThatOutlastsTheWaitShowsPending() {
    var source = timed().skipPendingFor(ofMillis(200)).build();
    var seen = timeline(source);
    source.run("a");
    advanceTo(100);
    assertThat(time.pendingTimers()).isZero();
    source.run("b300");
    advanceTo(1000);
    assertThat(seen)
        .containsExactly("success(a) A@100", "pending(b300) A@300", "success(b300) B300@400");
  }

  @Test
  void aNewRunRestartsTheWaitUnlessPendingShows() {
    var source = timed().skipPendingFor(ofMillis(200)).build();
    var seen = timeline(source);
    source.run("a900");
    advanceTo(150);
    source.run("b900");
    advanceTo(400);
    source.run("c");
    advanceTo(2000);
    assertThat(seen).containsExactly("pending(b900)@350", "pending(c)@400", "success(c) C@500");
  }

  @Test
  void abortingAHiddenRunShowsAbortedAndNoLatePending() {
    var source = timed().skipPendingFor(ofMillis(200)).build();
    var seen = timeline(source);
    source.run("a900");
    advanceTo(50);
    source.abort();
    advanceTo(2000);
    assertThat(seen).containsExactly("requested(a900)@50");
  }

  @Test
  void progressWaitsForPendingToShow() {
    var source = timed().skipPendingFor(ofMillis(200)).build();
    source.run("a900");
    calls.get(0).reportProgress(0.5);
    assertState(source, "initial");
    advanceTo(200);
    assertThat(((AsyncState.Pending<?, ?>) source.getState()).getProgress()).isEqualTo(0.5);
  }

  @Test
  void pendingCanBeHiddenForGoodEvenAcrossRetries() {
    var source = timed().neverShowPending().retry(RetryPolicy.fixed(1, ofMillis(50))).build();
    var seen = timeline(source);
    source.run("bad");
    advanceTo(1000);
    assertThat(seen).containsExactly("failure(bad)@250");
  }
}
