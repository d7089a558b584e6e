package dev.asyncstate.internal.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.fixtures.SourceFixture;
import dev.asyncstate.testing.StateRecorder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class TransitionTest extends SourceFixture {

  @Test
  void statesCarryTheirTimeAndARisingVersion() {
    var source = slow().build();
    var recorder = StateRecorder.of(source);
    advance(5);
    source.run("a");
    advance(100);
    source.reset();
    assertThat(recorder.getStates())
        .extracting(state -> state.getTimestamp().toEpochMilli())
        .containsExactly(0L, 5L, 105L, 105L);
    assertThat(recorder.getStates())
        .extracting(AsyncState::getVersion)
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void equalResultsOnAFrozenClockAreDistinctStates() {
    var source = instant().build();
    var recorder = StateRecorder.of(source);
    source.run("a");
    source.refresh();
    source.run("bad");
    source.refresh();
    assertThat(recorder.getStates()).hasSize(5).doesNotHaveDuplicates();
  }

  @Test
  void theLastGoodValueOutlivesPendingFailureAndAborted() {
    var source = slow().initialValue("first").build();
    var seen = watch(source);
    source.run("a");
    advance(100);
    source.run("bad");
    advance(100);
    source.run("b");
    source.abort();
    assertThat(seen)
        .containsExactly(
            "initial first",
            "pending(a) first",
            "success(a) A",
            "pending(bad) A",
            "failure(bad) A",
            "pending(b) A",
            "requested(b) A");
  }

  @Test
  void aLazyInitialValueIsComputedOnceWhenFirstRead() {
    AtomicInteger computed = new AtomicInteger();
    var source = slow().lazyInitialValue(() -> "v" + computed.incrementAndGet()).build();
    var initial = source.getState();
    source.run("a");
    assertThat(computed).hasValue(0);
    assertState(source, "pending(a) v1");
    assertThat(initial.getData()).isEqualTo("v1");
    source.reset();
    assertState(source, "initial v2");
  }

  @Test
  void byOptionRunClearsTheDataButRefreshKeepsIt() {
    var source = slow().clearDataOnRun().build();
    source.run("a");
    advance(100);
    source.refresh();
    assertState(source, "pending(a) A");
    source.run("b");
    assertState(source, "pending(b)");
  }

  @Test
  void pendingTellsARefreshFromARun() {
    var source = slow().build();
    List<Boolean> refreshes = new ArrayList<>();
    source.subscribe(state -> state.onPending(pending -> refreshes.add(pending.isRefresh())));
    source.run("a");
    source.refresh();
    source.run("a");
    assertThat(refreshes).containsExactly(false, true, false);
  }

  @Test
  void nullIsALegalArgumentAndValue() throws Exception {
    var source = builder().initialValue("old").sync(context -> null).build();
    assertThat(source.run().get()).isNull();
    assertState(source, "success");
  }

  @Test
  void refreshRepeatsTheLatestArgumentsEvenIfTheyFailed() {
    var source = instant().build();
    source.run("a");
    source.run("bad");
    source.set("manual");
    assertOutcome(source.refresh(), "failure(bad) manual");
  }

  @Test
  void refreshDoesNothingBeforeAnyRun() {
    var source = slow().build();
    var seen = watch(source);
    assertOutcome(source.refresh(), "dropped");
    assertThat(calls).isEmpty();
    assertThat(seen).containsExactly("initial");
  }
}
