package dev.asyncstate.internal.timing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Concurrency;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.fixtures.TimingFixture;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WaitingCallTest extends TimingFixture {

  static Stream<String> endings() {
    return Stream.of("abort", "set", "fail", "reset", "close");
  }

  @ParameterizedTest
  @MethodSource("endings")
  void aWaitingCallEndsAtOnceAndNeverStarts(String ending) {
    for (var options :
        List.of(
            manualStream().debounce(ofMillis(100)),
            manualStream().throttleLatest(ofMillis(100)),
            manualStream().delay(ofMillis(100)),
            manualStream().concurrency(Concurrency.queue(1)),
            manualStream().waitWhileOffline(new Signal(false)))) {
      var source = options.build();
      source.run("first");
      var waiting = source.run("waiting");
      end(source, ending);
      assertThat(waiting.getOutcome().isAborted()).isTrue();
      assertThat(source.getState().isPending()).isFalse();
      assertThat(time.pendingTimers()).isZero();
      advance(1000);
      assertThat(streams).noneMatch(call -> call.getArgs().equals("waiting"));
    }
  }

  @ParameterizedTest
  @MethodSource("endings")
  void anEndingIsNeverHeldAndDiscardsAHeldResult(String ending) {
    var source = timed().keepPendingFor(ofMillis(500)).build();
    var run = source.run("a");
    advanceTo(200);
    var seen = timeline(source);
    end(source, ending);
    assertThat(run.getOutcome().isAborted()).isTrue();
    assertThat(time.pendingTimers()).isZero();
    advanceTo(1000);
    assertThat(seen).singleElement().asString().endsWith("@200");
  }

  @ParameterizedTest
  @MethodSource("endings")
  void anEndingBetweenAttemptsStopsTheRetries(String ending) {
    var source = timed().retry(RetryPolicy.fixed(3, ofMillis(500))).build();
    var run = source.run("bad");
    advanceTo(200);
    end(source, ending);
    assertThat(run.getOutcome().isAborted()).isTrue();
    assertThat(time.pendingTimers()).isZero();
    advanceTo(5000);
    assertThat(starts).containsExactly("bad@0");
  }

  @Test
  void abortingBeforeAnyStartLeavesTheState() {
    var source = timed().debounce(ofMillis(100)).build();
    var run = source.run("a");
    source.abort();
    assertOutcome(run, "requested(a)");
    assertState(source, "initial");
  }

  private void end(Source<String, String> source, String ending) {
    switch (ending) {
      case "abort" -> source.abort();
      case "set" -> source.set("x");
      case "fail" -> source.fail(boom);
      case "reset" -> source.reset();
      default -> source.close();
    }
  }
}
