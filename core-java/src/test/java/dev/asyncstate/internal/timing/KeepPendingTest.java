package dev.asyncstate.internal.timing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.fixtures.TimingFixture;
import org.junit.jupiter.api.Test;

class KeepPendingTest extends TimingFixture {

  @Test
  void aResultAndItsOutcomeWaitUntilPendingHasShownLongEnough() {
    var source = timed().keepPendingFor(ofMillis(200)).build();
    var seen = timeline(source);
    var run = source.run("a");
    advanceTo(199);
    assertThat(run.getOutcome()).isNull();
    advanceTo(200);
    assertOutcome(run, "success(a) A");
    source.run("bad");
    advanceTo(1000);
    assertThat(seen)
        .containsExactly(
            "pending(a)@0", "success(a) A@200", "pending(bad) A@200", "failure(bad) A@400");
  }

  @Test
  void aSlowResultIsNotHeld() {
    var source = timed().keepPendingFor(ofMillis(50)).build();
    source.run("a");
    advanceTo(100);
    assertState(source, "success(a) A");
  }

  @Test
  void anInstantResultIsNotHeld() {
    assertOutcome(instant().keepPendingFor(ofMillis(200)).build().run("a"), "success(a) A");
    assertThat(time.pendingTimers()).isZero();
  }

  @Test
  void aNewRunSupersedesAHeldResultAndKeepsTheCount() {
    var source = timed().keepPendingFor(ofMillis(300)).build();
    var seen = timeline(source);
    var held = source.run("a");
    advanceTo(150);
    source.run("b");
    assertOutcome(held, "superseded(a)");
    advanceTo(1000);
    assertThat(seen).containsExactly("pending(a)@0", "pending(b)@150", "success(b) B@300");
  }

  @Test
  void theCountStartsWhenPendingAppears() {
    var source = timed().skipPendingFor(ofMillis(80)).keepPendingFor(ofMillis(200)).build();
    var seen = timeline(source);
    source.run("a");
    advanceTo(500);
    source.run("b50");
    advanceTo(1000);
    assertThat(seen).containsExactly("pending(a)@80", "success(a) A@280", "success(b50) B50@550");
  }

  @Test
  void aStreamShowsItsNewestHeldValueAndThenFlowsFreely() {
    var source = manualStream().keepPendingFor(ofMillis(200)).build();
    var seen = timeline(source);
    var run = source.run("a");
    for (int at : new int[] {50, 100, 300}) {
      advanceTo(at);
      streams.get(0).emit("v" + at);
    }
    assertThat(seen).containsExactly("pending(a)@0", "success(a) v100@200", "success(a) v300@300");
    assertOutcome(run, "success(a) v50");
  }

  @Test
  void aHeldStreamFailureKeepsTheValueBeforeIt() {
    var source = manualStream().keepPendingFor(ofMillis(200)).build();
    var seen = timeline(source);
    source.run("a");
    streams.get(0).emit("x");
    streams.get(0).fail(boom);
    advanceTo(1000);
    assertThat(seen).containsExactly("pending(a)@0", "success(a) x@200", "failure(a) x@200");
  }
}
