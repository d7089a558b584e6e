package dev.asyncstate.internal.keyed;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.ForkOption;
import dev.asyncstate.RunContext;
import dev.asyncstate.Subscription;
import dev.asyncstate.fixtures.CacheFixture;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LaneTest extends CacheFixture {

  @Test
  void aLaneHasItsOwnStateAndRunsAndItsParentsOptionsAndCache() {
    var source = cached().debounce(ofMillis(10)).build();
    source.lane(1).run("a");
    source.lane(2).run("b");
    advance(110);
    assertState(source, "initial");
    assertState(source.lane(1), "success(a) a1");
    assertState(source.lane(2), "success(b) b2");
    runEach(source, "a");
    assertState(source, "success(a) a1");
    assertThat(starts).containsExactly("a@10", "b@10");
  }

  @Test
  void keysAreLocalToTheParent() {
    var builder = cached();
    var source = builder.build();
    assertThat(source.lane("x")).isSameAs(source.lane("x")).isNotSameAs(builder.build().lane("x"));
  }

  @Test
  void removingALaneClosesIt() {
    var source = cached().build();
    var run = source.lane(1).run("a");
    source.lane(2);
    assertThat(source.getLanes()).containsOnlyKeys(1, 2);
    assertThat(source.removeLane(1)).isTrue();
    assertThat(source.removeLane(1)).isFalse();
    assertOutcome(run, "closed(a)");
    assertThat(source.getLanes()).containsOnlyKeys(2);
    assertThat(source.lane(1).isClosed()).isFalse();
  }

  @Test
  void closingTheParentClosesItsLanes() {
    var source = manualStream().build();
    var run = source.lane(1).run("a");
    var idle = source.lane(2);
    source.close();
    assertOutcome(run, "closed(a)");
    assertThat(idle.isClosed()).isTrue();
    assertOutcome(source.lane(3).run("b"), "closed(b)");
    assertThat(source.getLanes()).isEmpty();
    assertThat(time.pendingTimers()).isZero();
  }

  @Test
  void theLongestIdleLanesGoFirstAndThoseInUseNever() {
    var source = manualStream().keepIdleLanes(2, ofSeconds(1)).build();
    watch(source.lane("observed"));
    source.lane("running").run("a");
    source.lane(1);
    source.lane(2);
    advance(500);
    source.lane(1);
    source.lane(3);
    assertThat(source.getLanes()).containsOnlyKeys("observed", "running", 1, 3);
    advanceTo(1499);
    assertThat(source.getLanes()).hasSize(4);
    advanceTo(1500);
    assertThat(source.getLanes()).containsOnlyKeys("observed", "running");
  }

  @Test
  void aPolledLaneStaysBetweenPolls() {
    var source = cached().keepIdleLanes(1, ofMillis(10)).build();
    source.lane(1).poll("a", ofSeconds(5));
    advance(4000);
    assertState(source.lane(1), "success(a) a1");
  }

  @Test
  void abandonedSlowLanesFinishAndThenLeaveNothing() {
    var source = numbered(5000).keepIdleLanes(1000, ofSeconds(2)).build();
    List<Subscription> watching = new ArrayList<>();
    for (int key = 0; key < 1000; key++) {
      watching.add(source.lane(key).subscribe(ignore()));
      source.lane(key).run("k");
    }
    advanceTo(100);
    watching.forEach(Subscription::close);
    advanceTo(6999);
    assertThat(source.getLanes()).hasSize(1000);
    advanceTo(10_000);
    assertThat(source.getLanes()).isEmpty();
    assertThat(time.pendingTimers()).isZero();
    assertThat(calls).noneMatch(RunContext::isAborted);
  }

  @Test
  void anEvictedLaneThatIsStillHeldWorksAgain() {
    var source = cached().keepIdleLanes(1, ofMillis(200)).build();
    var lane = source.lane(1);
    runEach(lane, "a");
    advance(200);
    assertState(lane, "initial");
    assertOutcome(lane.run("a"), "success(a) a1");
    assertThat(source.lane(1)).isSameAs(lane);
  }

  @Test
  void badArgumentsAreRefusedByName() {
    assertThatThrownBy(() -> builder().keepIdleLanes(0, ofMillis(1)))
        .hasMessageStartingWith("keepIdleLanes maximum");
    assertThatThrownBy(() -> builder().keepIdleLanes(1, ofMillis(-1)))
        .hasMessageStartingWith("keepIdleLanes duration");
    assertThatThrownBy(() -> builder().keepIdleLanes(1, null))
        .hasMessageStartingWith("keepIdleLanes duration");
    var source = cached().build();
    assertThatThrownBy(() -> source.lane(null)).hasMessage("lane key must not be null");
    assertThatThrownBy(() -> source.lane(1).lane(2)).hasMessageContaining("compound key");
    assertThatThrownBy(() -> source.fork((ForkOption) null))
        .hasMessage("fork option must not be null");
  }
}
