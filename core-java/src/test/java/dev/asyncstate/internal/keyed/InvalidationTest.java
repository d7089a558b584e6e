package dev.asyncstate.internal.keyed;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Concurrency;
import dev.asyncstate.ForkOption;
import dev.asyncstate.RunContext;
import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.fixtures.CacheFixture;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class InvalidationTest extends CacheFixture {

  @Test
  void oneKeyOrAllBecomeStaleAndStayReadable() {
    var source = cached().build();
    runEach(source, "a", "b");
    source.invalidate("a");
    assertThat(source.cache().isFresh("a")).isFalse();
    assertThat(source.cache().isFresh("b")).isTrue();
    source.invalidate();
    assertThat(source.cache().isFresh("b")).isFalse();
    assertThat(source.cache().get("a")).isEqualTo("a1");
    assertThat(starts).hasSize(2);
  }

  @Test
  void aCallUnderWayIsNeverAFreshHit() {
    var source = numbered(500).cache(policy().build()).build();
    var early = source.load("a");
    advanceTo(110);
    source.invalidate();
    advanceTo(500);
    assertOutcome(early, "success(a) a1");
    assertThat(source.cache().isFresh("a")).isFalse();
    source.load("a");
    advanceTo(1100);
    assertState(source, "success(a) a2");
  }

  @Test
  void anObservedSourceNeverShowsTheInvalidatedCall() {
    var source = numbered(500).cache(policy().build()).build();
    var seen = timeline(source);
    source.load("a");
    advanceTo(110);
    source.invalidate("a");
    advanceTo(500);
    assertThat(source.cache().isFresh("a")).isFalse();
    advanceTo(1100);
    assertThat(seen).containsExactly("pending(a)@0", "pending(a)@110", "success(a) a2@610");
    assertThat(source.cache().isFresh("a")).isTrue();
  }

  @Test
  void aLoadDoesNotJoinAnInvalidatedCall() {
    var source = cached().build();
    source.load("a");
    source.invalidate();
    var late = source.load("a");
    advance(100);
    assertOutcome(late, "success(a) a2");
  }

  @Test
  void onlyObservedSourcesOfThatKeyAreRefreshedWithOrWithoutACache() {
    for (var source : List.of(cached().build(), numbered(100).build())) {
      source.mergePayload(Map.of("user", "x"));
      watch(source);
      watch(source.lane(1));
      watch(source.lane(2));
      runEach(source, "a");
      runEach(source.lane(1), "a");
      runEach(source.lane(2), "b");
      runEach(source.lane(3), "a");
      source.invalidate("a");
      assertThat(pendingOf(source)).isEqualTo("root 1");
      advance(100);
      source.lane(2).invalidate();
      assertThat(pendingOf(source)).isEqualTo("2");
      advance(100);
      source.invalidate();
      assertThat(pendingOf(source)).isEqualTo("root 1 2");
    }
  }

  private static String pendingOf(Source<String, String> source) {
    var names = new StringBuilder(source.getState().isPending() ? "root" : "");
    source
        .getLanes()
        .forEach((key, lane) -> names.append(lane.getState().isPending() ? " " + key : ""));
    return names.toString().trim();
  }

  @Test
  void aKeyIsRefreshedAfterThePayloadHasChanged() {
    var source = cached().build();
    watch(source);
    runEach(source, "a");
    source.mergePayload(Map.of("token", "new"));
    source.invalidate("a");
    advance(100);
    assertState(source, "success(a) a2");
    assertThat(starts).hasSize(2);
  }

  @Test
  void noTimingOptionLosesTheRefresh() {
    for (var builder :
        List.of(
            cached().throttle(ofMillis(500)),
            cached().concurrency(Concurrency.drop()),
            cached().concurrency(Concurrency.queue(1)),
            cached().concurrency(Concurrency.parallel()))) {
      calls.clear();
      var source = builder.build();
      watch(source);
      source.run("a");
      advance(50);
      source.invalidate();
      advance(900);
      assertState(source, "success(a) a2");
    }
  }

  @Test
  void clearLeavesNothingOfAStubbornReloadAnywhere() {
    var source = cached(policy().staleWhileRevalidate()).build();
    var fork = source.fork(ForkOption.SHARE_CACHE);
    var lane = source.lane("x");
    runEach(source, "a");
    lane.run("a");
    fork.run("a");
    source.refresh();
    lane.load("b");
    source.cache().prefetch("c");
    fork.poll("d", ofMillis(10));
    advance(50);
    source.clear();
    advance(5000);
    assertState(source, "initial");
    assertState(lane, "initial");
    assertState(fork, "initial");
    assertThat(source.cache().getSize()).isZero();
    assertThat(calls.subList(1, calls.size())).hasSize(4).allMatch(RunContext::isAborted);
    source.run("a");
    assertState(source, "pending(a)");
    assertThat(calls.get(5).getLastSuccess()).isNull();
  }

  @Test
  void aWaitingCallThatStartsInTheMidstOfAClearIsNotKept() {
    var source = instant().cache(policy().build()).debounce(ofMillis(100)).build();
    source.cache().subscribe(event -> advance(100));
    source.run("a");
    source.clear();
    assertState(source, "initial");
    assertThat(source.cache().getSize()).isZero();
  }

  @Test
  void aRunFromAListenerOfTheClearIsKept() {
    var source = cached().build();
    runEach(source, "a");
    source.subscribe(Status.INITIAL, state -> source.run("a"));
    source.clear();
    advance(100);
    assertState(source, "success(a) a2");
    assertThat(source.cache().isFresh("a")).isTrue();
  }

  @Test
  void resetLeavesTheCacheAlone() {
    var source = cached().build();
    runEach(source, "a");
    source.reset();
    assertOutcome(source.run("a"), "success(a) a1");
  }
}
