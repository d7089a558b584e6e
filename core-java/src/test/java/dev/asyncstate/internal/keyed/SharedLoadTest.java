package dev.asyncstate.internal.keyed;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Source;
import dev.asyncstate.fixtures.CacheFixture;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SharedLoadTest extends CacheFixture {

  @Test
  void aLoadIsAnsweredByAFreshEntryElseACallUnderWayElseANewOne() {
    var source = cached().build();
    source.lane(1).run("a");
    advance(50);
    var joined = source.lane(2).load("a");
    advance(50);
    assertOutcome(joined, "success(a) a1");
    assertOutcome(source.load("a"), "success(a) a1");
    advanceTo(2000);
    source.load("a");
    assertThat(starts).containsExactly("a@0", "a@2000");
  }

  @Test
  void whicheverOfTwoLeavesTheOtherGetsTheValue() {
    for (int leaver = 0; leaver < 2; leaver++) {
      for (boolean oneSource : new boolean[] {true, false}) {
        calls.clear();
        var source = numbered(500).cache(policy().build()).build();
        List<Source<String, String>> users =
            List.of(source, oneSource ? source : source.lane("worker"));
        var loads = List.of(users.get(0).load("a"), users.get(1).load("a"));
        advance(200);
        loads.get(leaver).abort();
        assertState(users.get(1 - leaver), "pending(a)");
        advance(300);
        assertOutcome(loads.get(leaver), "requested(a)");
        assertOutcome(loads.get(1 - leaver), "success(a) a1");
        assertState(users.get(1 - leaver), "success(a) a1");
        assertThat(calls).singleElement().matches(call -> !call.isAborted());
      }
    }
  }

  @Test
  void theCallIsAbortedWhenTheLastLeaves() {
    var source = cached().build();
    var first = source.load("a");
    var second = source.load("a");
    second.abort();
    assertThat(calls.get(0).isAborted()).isFalse();
    first.abort();
    assertThat(calls.get(0).isAborted()).isTrue();
    assertState(source, "requested(a)");
    source.load("a");
    advance(100);
    assertState(source, "success(a) a2");
  }

  @Test
  void runAndRefreshAskAgain() {
    var source = cached().build();
    var load = source.load("a");
    source.lane(1).run("a");
    source.refresh();
    advance(100);
    assertThat(starts).hasSize(3);
    assertOutcome(load, "success(a) a1");
    assertThat(source.cache().get("a")).isEqualTo("a3");
  }

  @Test
  void aLoadThatJoinsARunOfItsOwnSourceLeavesItItsValue() {
    var source = cached().build();
    var run = source.run("a");
    var load = source.load("a");
    advance(100);
    assertOutcome(run, "success(a) a1");
    assertOutcome(load, "success(a) a1");
  }

  @Test
  void aLoadSupersedesARunOfAnotherKeyButNoLoad() {
    var source = cached().build();
    var run = source.run("a");
    var load = source.load("b");
    source.load("c");
    advance(100);
    assertOutcome(run, "superseded(a)");
    assertOutcome(load, "success(b) b2");
    assertState(source, "success(c) c3");
  }

  @Test
  void retriesAndTheFailureAreShared() {
    var source = cached().retry(RetryPolicy.fixed(1, ofMillis(50))).build();
    var first = source.load("bad");
    advance(120);
    var second = source.lane(1).load("bad");
    advanceTo(250);
    assertOutcome(first, "failure(bad)");
    assertOutcome(second, "failure(bad)");
    source.load("bad");
    assertThat(starts).containsExactly("bad@0", "bad@150", "bad@250");
  }

  @Test
  void loadsShareWithNoCacheAndKeepNothing() {
    var source = numbered(100).debounce(ofMillis(500)).build();
    source.load("a");
    var joined = source.lane(1).load("a");
    advance(100);
    assertOutcome(joined, "success(a) a1");
    source.load("a");
    assertThat(starts).containsExactly("a@0", "a@100");
  }

  @Test
  void loadsUnderDifferentPayloadsDoNotShare() {
    var source = cached().build();
    source.load("a");
    source.mergePayload(Map.of("user", "y"));
    source.load("a");
    assertThat(starts).hasSize(2);
  }
}
