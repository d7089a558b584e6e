package dev.asyncstate.internal.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Concurrency;
import dev.asyncstate.RunContext;
import dev.asyncstate.fixtures.TimingFixture;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConcurrencyPolicyTest extends TimingFixture {

  @Test
  void dropIgnoresCallsOnlyWhileOneRuns() {
    var source = timed().concurrency(Concurrency.drop()).build();
    var seen = timeline(source);
    source.run("a");
    advanceTo(99);
    assertOutcome(source.run("b"), "dropped(b)");
    advanceTo(100);
    source.run("c");
    advanceTo(500);
    assertThat(seen)
        .containsExactly(
            "pending(a)@0", "success(a) A@100", "pending(c) A@100", "success(c) C@200");
  }

  @Test
  void aDroppedCallIsNotWhatRefreshRepeats() {
    var source = timed().concurrency(Concurrency.drop()).build();
    source.run("a");
    source.run("b");
    advanceTo(100);
    source.refresh();
    assertThat(starts).containsExactly("a@0", "a@100");
  }

  @Test
  void aQueueKeepsOrderPastAFailureAndDropsPastItsBound() {
    var source = timed().concurrency(Concurrency.queue(2)).build();
    var first = source.run("a300");
    var second = source.run("bad");
    var third = source.run("c");
    assertOutcome(source.run("d"), "dropped(d)");
    advanceTo(1000);
    assertThat(starts).containsExactly("a300@0", "bad@300", "c@400");
    assertOutcome(first, "success(a300) A300");
    assertOutcome(second, "failure(bad) A300");
    assertOutcome(third, "success(c) C");
  }

  @Test
  void abortingAQueuedRunFreesItsPlaceUnseen() {
    var source = timed().concurrency(Concurrency.queue(1)).build();
    source.run("a");
    source.run("b").abort();
    assertState(source, "pending(a)");
    source.run("c");
    advanceTo(500);
    assertThat(starts).containsExactly("a@0", "c@100");
  }

  @Test
  void abortingTheHeadOfAQueueStartsTheNext() {
    var source = timed().concurrency(Concurrency.queue(1)).build();
    var head = source.run("a");
    source.run("b");
    advanceTo(30);
    head.abort();
    assertThat(starts).containsExactly("a@0", "b@30");
    assertState(source, "pending(b)");
  }

  @Test
  void aLongQueueOfInstantRunsDrainsWithoutOverflowingTheStack() {
    var source =
        builder().concurrency(Concurrency.queue(20_000)).stream(
                context -> {
                  if (streams.isEmpty()) {
                    streams.add(context);
                  } else {
                    context.complete(context.getArgs());
                  }
                })
            .build();
    for (int i = 0; i <= 20_000; i++) {
      source.run("" + i);
    }
    streams.get(0).complete("first");
    assertState(source, "success(20000) 20000");
  }

  @Test
  void parallelRunsKeepTheirResultsAndTheStateNeverGoesBack() {
    var source = timed().concurrency(Concurrency.parallel()).build();
    var seen = timeline(source);
    var old = source.run("a300");
    var failing = source.run("bad");
    var newest = source.run("c50");
    advanceTo(500);
    assertOutcome(old, "success(a300) A300");
    assertThat(failing.getOutcome().getError()).isSameAs(boom);
    assertOutcome(newest, "success(c50) C50");
    assertThat(seen)
        .containsExactly(
            "pending(a300)@0", "pending(bad)@0", "pending(c50)@0", "success(c50) C50@50");
  }

  @Test
  void abortEndsEveryParallelRunAndShowsOnce() {
    var source = timed().concurrency(Concurrency.parallel()).build();
    var first = source.run("a");
    source.run("b");
    var seen = timeline(source);
    source.abort();
    advanceTo(500);
    assertOutcome(first, "requested(a)");
    assertThat(seen).containsExactly("requested(b)@0");
    assertThat(calls).hasSize(2).allMatch(RunContext::isAborted);
  }

  @Test
  void refreshRestartsAStreamUnderEveryPolicy() {
    for (var policy :
        List.of(
            Concurrency.latest(),
            Concurrency.drop(),
            Concurrency.queue(1),
            Concurrency.parallel())) {
      streams.clear();
      var source = manualStream().concurrency(policy).build();
      source.run("a");
      streams.get(0).emit("x");
      source.refresh();
      assertThat(streams).extracting(RunContext::isAborted).containsExactly(true, false);
    }
  }
}
