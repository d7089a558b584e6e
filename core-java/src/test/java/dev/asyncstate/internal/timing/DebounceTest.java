package dev.asyncstate.internal.timing;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import dev.asyncstate.fixtures.TimingFixture;
import org.junit.jupiter.api.Test;

class DebounceTest extends TimingFixture {

  private final Source<String, String> source = timed().debounce(ofMillis(100)).build();

  @Test
  void theLastCallStartsAfterAQuietPeriodWithNoStateBefore() {
    var seen = timeline(source);
    var first = source.run("a");
    advanceTo(99);
    source.run("b");
    assertOutcome(first, "superseded(a)");
    advanceTo(1000);
    assertThat(seen).containsExactly("pending(b)@199", "success(b) B@299");
  }

  @Test
  void anEarlierRunLandsWhileACallWaits() {
    var seen = timeline(source);
    source.run("a");
    advanceTo(150);
    source.run("b");
    advanceTo(1000);
    assertThat(seen)
        .containsExactly(
            "pending(a)@100", "success(a) A@200", "pending(b) A@250", "success(b) B@350");
  }

  @Test
  void abortingASupersededHandleLeavesTheWaitingCallAlone() {
    var first = source.run("a");
    advanceTo(10);
    var second = source.run("b");
    first.abort();
    assertThat(second.getOutcome()).isNull();
    advanceTo(20);
    source.run("c");
    advanceTo(1000);
    assertThat(starts).containsExactly("c@120");
  }

  @Test
  void refreshStartsTheWaitingArgumentsAtOnce() {
    source.run("a");
    advanceTo(10);
    source.refresh();
    advanceTo(1000);
    assertThat(starts).containsExactly("a@10");
  }

  @Test
  void pollsDoNotWait() {
    source.poll("p", ofMillis(50));
    advanceTo(300);
    assertThat(starts).containsExactly("p@0", "p@150", "p@300");
  }

  @Test
  void aPollLeavesAWaitingCallItsTurn() {
    source.run("a");
    advanceTo(10);
    source.poll("p10", ofDays(1));
    advanceTo(1000);
    assertThat(starts).containsExactly("p10@10", "a@100");
  }

  @Test
  void refreshRepeatsACallThatAPollOvertook() {
    source.run("a");
    source.poll("p10", ofDays(1));
    advanceTo(1000);
    assertState(source, "success(a) A");
    source.refresh();
    assertState(source, "pending(a) A");
  }

  @Test
  void refreshDoesNotLoseAWaitingCallThatAPollOvertook() {
    source.run("a");
    source.poll("p10", ofDays(1));
    advanceTo(50);
    source.refresh();
    advanceTo(1000);
    assertThat(starts).containsExactly("p10@0", "a@50");
  }
}
