package dev.asyncstate.internal.timing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AbortReason;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Run;
import dev.asyncstate.fixtures.TimingFixture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

class TimeoutTest extends TimingFixture {

  @Test
  void aLateAttemptFiresItsHooksAndFails() {
    var source = timed().timeout(ofMillis(50)).build();
    var seen = timeline(source);
    var run = source.run("a");
    calls.get(0).onAbort(() -> log.add(stamp("abort")));
    calls.get(0).onFinish(() -> log.add(stamp("finish")));
    advanceTo(1000);
    assertThat(log).containsExactly("abort@50", "finish@50");
    assertThat(seen).containsExactly("pending(a)@0", "failure(a)@50");
    assertThat(run.getOutcome().getError()).isInstanceOf(TimeoutException.class);
    assertThat(calls.get(0).getAbortReason()).isEqualTo(AbortReason.TIMED_OUT);
  }

  @Test
  void eachAttemptGetsTheWholeLimitAndLateAnswersAreDiscarded() {
    var source = timed().timeout(ofMillis(80)).retry(RetryPolicy.fixed(2, ofMillis(10))).build();
    var run = source.run("a");
    advanceTo(259);
    assertThat(run.getOutcome()).isNull();
    advanceTo(260);
    assertOutcome(run, "failure(a)");
    assertThat(starts).containsExactly("a@0", "a@90", "a@180");
  }

  @Test
  void aStreamIsLimitedOnlyUntilItsFirstValue() {
    var source = manualStream().timeout(ofMillis(50)).build();
    source.run("a");
    advanceTo(49);
    streams.get(0).emit("x");
    assertThat(time.pendingTimers()).isZero();
    advanceTo(1000);
    streams.get(0).emit("y");
    assertState(source, "success(a) y");
    source.run("b");
    advance(50);
    assertState(source, "failure(b) y");
  }

  @Test
  void theSlowCallbackFiresOncePerRunAcrossRetries() {
    var source =
        timed()
            .onSlow(ofMillis(50), run -> log.add(stamp(run.getArgs())))
            .retry(RetryPolicy.fixed(2, ofMillis(10)))
            .build();
    source.run("bad");
    advanceTo(1000);
    source.run("a");
    advanceTo(2000);
    assertThat(log).containsExactly("bad@50", "a@1050");
  }

  @Test
  void theSlowCallbackSkipsQuickAndSupersededRuns() {
    var source = timed().onSlow(ofMillis(150), run -> log.add(run.getArgs())).build();
    source.run("a900");
    advanceTo(100);
    source.run("b");
    advanceTo(2000);
    assertThat(log).isEmpty();
    assertState(source, "success(b) B");
  }

  @Test
  void aThrowingSlowCallbackLeavesTheRunAlone() {
    var run =
        timed()
            .onSlow(
                ofMillis(50),
                slow -> {
                  throw boom;
                })
            .build()
            .run("a");
    advanceTo(100);
    claimUncaught(boom);
    assertOutcome(run, "success(a) A");
  }

  @Test
  void theSlowCallbackMayAbortItsRun() {
    var run = timed().onSlow(ofMillis(50), Run::abort).build().run("a");
    advanceTo(50);
    assertOutcome(run, "requested(a)");
  }
}
