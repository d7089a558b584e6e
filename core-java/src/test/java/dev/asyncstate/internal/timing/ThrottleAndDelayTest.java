package dev.asyncstate.internal.timing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.fixtures.TimingFixture;
import org.junit.jupiter.api.Test;

class ThrottleAndDelayTest extends TimingFixture {

  @Test
  void throttleStartsTheFirstCallAndDropsTheRestOfItsWindow() {
    var source = timed().throttle(ofMillis(200)).build();
    source.run("a");
    advanceTo(199);
    assertOutcome(source.run("b"), "dropped(b) A");
    advanceTo(200);
    source.run("c");
    advanceTo(1000);
    assertThat(starts).containsExactly("a@0", "c@200");
  }

  @Test
  void theLastCallOfAWindowRunsAtItsEndAndOpensTheNext() {
    var source = timed().throttleLatest(ofMillis(200)).build();
    source.run("a");
    var middle = source.run("b");
    advanceTo(50);
    source.run("c");
    assertOutcome(middle, "superseded(b)");
    advanceTo(250);
    source.run("d");
    advanceTo(1000);
    source.run("e");
    assertThat(starts).containsExactly("a@0", "c@200", "d@400", "e@1000");
  }

  @Test
  void aLoneCallIsNotRepeatedAtTheEndOfItsWindow() {
    timed().throttleLatest(ofMillis(200)).build().run("a");
    advanceTo(1000);
    assertThat(starts).containsExactly("a@0");
  }

  @Test
  void delayStartsEveryCallLaterInOrder() {
    var source = timed().delay(ofMillis(200)).build();
    source.run("a");
    source.run("b");
    advanceTo(50);
    source.run("c");
    advanceTo(199);
    assertState(source, "initial");
    advanceTo(1000);
    assertThat(starts).containsExactly("a@200", "b@200", "c@250");
  }

  @Test
  void abortingOneDelayedCallLeavesTheOthers() {
    var source = timed().delay(ofMillis(200)).build();
    var first = source.run("a");
    advanceTo(50);
    source.run("b");
    first.abort();
    advanceTo(1000);
    assertThat(starts).containsExactly("b@250");
  }
}
