package dev.asyncstate.internal.timing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Interceptor;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.fixtures.CacheFixture;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamErrorTest extends CacheFixture {
  private SourceBuilder<String, String> stream(boolean cached) {
    return cached ? manualStream().cache(policy().build()) : manualStream();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStreamReconnectsBehindItsValueAndEachValueStartsTheCountAnew(boolean cached) {
    var source = stream(cached).reconnect(RetryPolicy.fixed(1, ofMillis(50))).build();
    var seen = timeline(source);
    source.run("a");
    streams.get(0).emit("x");
    streams.get(0).fail(boom);
    advance(50);
    streams.get(1).update(last -> last + "y");
    streams.get(1).fail(boom);
    advance(50);
    streams.get(2).fail(boom);
    advance(500);
    assertThat(seen)
        .containsExactly("pending(a)@0", "success(a) x@0", "success(a) xy@50", "failure(a) xy@100");
    assertThat(streams).hasSize(3);
  }

  @Test
  void reconnectIsNoRetryBeforeTheFirstValueAndEndsWithAnAbort() {
    var source = manualStream().reconnect(RetryPolicy.fixed(5, ofMillis(50))).build();
    source.run("a");
    streams.get(0).fail(boom);
    assertState(source, "failure(a)");
    source.run("a");
    streams.get(1).emit("x");
    streams.get(1).fail(boom);
    source.abort();
    assertThat(time.pendingTimers()).isZero();
    assertThatThrownBy(() -> slow().reconnect(RetryPolicy.fixed(1, ofMillis(1))).build())
        .hasMessageContaining("reconnect needs a stream");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStreamShowsAnErrorAndGoesOnAndHandlersHearEachFailureOnce(boolean cached) {
    var source = stream(cached).intercept(Interceptor.Chain::proceed).build();
    source.handleOutcomes("toast", Runnable::run, outcome -> log.add(describe(outcome)));
    var seen = watch(source);
    source.run("a");
    streams.get(0).emit("x");
    streams.get(0).showError(boom);
    streams.get(0).emit("y");
    streams.get(0).fail(boom);
    assertThat(seen)
        .containsExactly(
            "initial",
            "pending(a)",
            "success(a) x",
            "failure(a) x",
            "success(a) y",
            "failure(a) y");
    assertThat(log).containsExactly("success(a) x", "failure(a) x", "failure(a) y");
  }

  @Test
  void anErrorShownFirstIsTheOutcomeAndEndsTheTimeout() {
    var source = manualStream().timeout(ofMillis(50)).build();
    var run = source.run("a");
    streams.get(0).showError(boom);
    advance(100);
    streams.get(0).emit("x");
    assertOutcome(run, "failure(a)");
    assertState(source, "success(a) x");
  }

  @Test
  void aHandlerThatComesLateHearsThatTheStreamFailed() {
    var source = manualStream().build();
    source.run("a");
    streams.get(0).emit("x");
    streams.get(0).fail(boom);
    source.handleOutcomes("toast", Runnable::run, outcome -> log.add(describe(outcome)));
    assertThat(log).containsExactly("success(a) x", "failure(a) x");
  }

  @Test
  void anErrorOfTheJvmIsNotRetriedAndIsReportedOnce() {
    Error full = new OutOfMemoryError("made by the test");
    var source =
        manualStream()
            .retry(RetryPolicy.fixed(3, ofMillis(1)))
            .intercept(Interceptor.Chain::proceed)
            .build();
    source.run("a");
    streams.get(0).fail(full);
    advance(100);
    assertThat(streams).hasSize(1);
    assertThat(source.getState().getError()).isSameAs(full);
    claimUncaught(full);
  }

  @Test
  void aFutureThatIsTiedToTheAbortIsCancelledAlsoWhenItComesLate() {
    var source = slow().build();
    source.run("a");
    var early = calls.get(0).cancelOnAbort(new CompletableFuture<String>());
    assertThat(early).isNotDone();
    source.abort();
    assertThat(early).isCancelled();
    assertThat(calls.get(0).cancelOnAbort(new CompletableFuture<String>())).isCancelled();
  }
}
