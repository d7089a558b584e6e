package dev.asyncstate.internal.timing;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.RunContext;
import dev.asyncstate.Source;
import dev.asyncstate.Unobserved;
import dev.asyncstate.fixtures.TimingFixture;
import org.junit.jupiter.api.Test;

class SubscriberLifetimeTest extends TimingFixture {

  @Test
  void onlyTheFirstSubscriberStartsARun() {
    var source = timed().defaultArgs("a").runOnSubscribe().build();
    advanceTo(50);
    var seen = watch(source);
    advanceTo(500);
    watch(source);
    assertThat(starts).containsExactly("a@50");
    assertThat(seen).containsExactly("initial", "pending(a)", "success(a) A");
  }

  @Test
  void aFirstSubscriberJoinsARunUnderWayAndLaterRepeatsItsArguments() {
    var source = timed().defaultArgs("a").runOnSubscribe().build();
    source.run("b");
    visit(source);
    advanceTo(500);
    visit(source);
    assertThat(starts).containsExactly("b@0", "b@500");
  }

  @Test
  void aVisitWithinTheGraceRestartsTheGraceAndNotTheRun() {
    var source =
        manualStream().runOnSubscribe().whenUnobserved(ofSeconds(5), Unobserved.ABORT).build();
    var first = source.subscribe(state -> {});
    streams.get(0).emit("x");
    first.close();
    advanceTo(4000);
    visit(source);
    advanceTo(8999);
    assertThat(streams).extracting(RunContext::isAborted).containsExactly(false);
    advanceTo(9000);
    assertThat(streams.get(0).isAborted()).isTrue();
    assertState(source, "success x");
    visit(source);
    assertThat(streams).hasSize(2);
  }

  @Test
  void theGraceStartsWhenTheLastSubscriberLeaves() {
    var source = timed().whenUnobserved(ofMillis(200), Unobserved.RESET).build();
    var last = source.subscribe(state -> {});
    source.run("a");
    visit(source);
    advanceTo(1000);
    last.close();
    advanceTo(1199);
    assertState(source, "success(a) A");
    advanceTo(1200);
    assertState(source, "initial");
  }

  @Test
  void pollingPausesAndTheNextSubscriberResumesIt() {
    var source =
        timed()
            .defaultArgs("a")
            .runOnSubscribe()
            .whenUnobserved(ofMillis(250), Unobserved.PAUSE_POLLING)
            .build();
    source.poll("p", ofMillis(100));
    visit(source);
    advanceTo(1000);
    assertThat(time.pendingTimers()).isZero();
    watch(source);
    advanceTo(1200);
    assertThat(starts).containsExactly("p@0", "p@200", "p@1000", "p@1200");
  }

  @Test
  void aReturningSubscriberDoesNotUndoAManualPause() {
    var source = timed().whenUnobserved(ofMillis(50), Unobserved.PAUSE_POLLING).build();
    source.poll("p", ofMillis(100)).pause();
    visit(source);
    advanceTo(1000);
    watch(source);
    advanceTo(2000);
    assertThat(starts).containsExactly("p@0");
  }

  @Test
  void closingStopsTheGraceTimer() {
    var source = timed().whenUnobserved(ofMillis(50), Unobserved.RESET).build();
    visit(source);
    assertThat(time.pendingTimers()).isOne();
    source.close();
    assertThat(time.pendingTimers()).isZero();
  }

  private static void visit(Source<String, String> source) {
    source.subscribe(state -> {}).close();
  }
}
