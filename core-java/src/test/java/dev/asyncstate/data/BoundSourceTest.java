package dev.asyncstate.data;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code of(args)} is the source for those arguments. */
class BoundSourceTest extends DataFixture {

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void callsWithNoArgumentsUseItsOwn(boolean cached) {
    Source<String, String> source = remote(cached).defaultArgs("default").build();

    source.of("run").run();
    source.of("load").load();
    source.of("refresh").refresh();
    source.of("poll").poll(ofSeconds(1));

    assertThat(calls).containsExactly("run", "load", "refresh", "poll");
    assertState(source, "initial");
  }

  @ParameterizedTest
  @EnumSource
  void otherArgumentsAreRefused(Ask ask) {
    Source<String, String> bound = cached().of("a");

    assertThatIllegalArgumentException().isThrownBy(() -> ask.of(bound, "b"));

    assertThat(calls).isEmpty();
  }

  @Test
  void itHasAFreshValueAtOnceAndDoesNotLoadIt() {
    Source<String, String> source = cached();
    source.cache().put("a", "put");

    Source<String, String> bound = source.of("a");
    assertState(bound, "success(a) put");

    assertThat(watch(bound)).isEmpty();
    assertThat(calls).isEmpty();
  }

  @Test
  void itHasAStaleValueAtOnceAndLoadsForItsFirstSubscriber() {
    Source<String, String> source = cached();
    source.cache().put("a", "put");
    source.invalidate("a");

    Source<String, String> bound = source.of("a");
    assertThat(bound.getState().getData()).isEqualTo("put");
    assertThat(calls).isEmpty();

    observe(bound);
    assertState(bound, "pending(a) put");
    advance(100);
    assertState(bound, "success(a) A");
  }

  @Test
  void itShowsAValueThatIsCachedOrRestoredLater() {
    disk.holds("a", "stored", 0, ofHours(1));
    Source<String, String> source = remote().cache(stored().build()).build();
    Source<String, String> restored = source.of("a");
    Source<String, String> put = source.of("b");

    source.cache().put("b", "put");
    advance(0);

    assertState(restored, "success(a) stored");
    assertState(put, "success(b) put");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void equalArgumentsShareOneStateAndOneCall(boolean cached) {
    Source<String, String> source = remote(cached).build();
    String equal = String.valueOf(new char[] {'a'});

    observe(source.of("a"));
    observe(source.of(equal));
    advance(100);

    assertState(source.of("a"), "success(a) A");
    assertThat(source.of(equal).getState()).isSameAs(source.of("a").getState());
    assertThat(calls).containsExactly("a");
  }

  @Test
  void itsSubscriberJoinsALoadUnderWay() {
    Source<String, String> source = cached();
    source.cache().prefetch("a");

    observe(source.of("a"));
    advance(100);

    assertState(source.of("a"), "success(a) A");
    assertThat(calls).containsExactly("a");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneThatIsHeldWorksHoweverLongItWasIdle(boolean cached) {
    Source<String, String> source = remote(cached).runOnSubscribe().build();
    Source<String, String> held = source.of("a");
    show(held, "a");
    time.advanceBy(ofHours(2));
    server.put("a", "A2");

    observe(held);
    advance(100);

    assertState(held, "success(a) A2");
    assertThat(source.of("a").getState()).isSameAs(held.getState());
    assertThat(calls).containsExactly("a", "a");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aHeldLaneThatWasEvictedRunsWithItsOwnArguments(boolean cached) {
    Source<String, String> lane = remote(cached).runOnSubscribe().build().lane("lane");
    show(lane, "a");
    time.advanceBy(ofMinutes(6));

    observe(lane);
    advance(100);

    assertState(lane, "success(a) A");
    assertThat(calls).containsOnly("a");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void afterAClearItLoadsForTheNextSubscriber(boolean cached) {
    Source<String, String> source = remote(cached).build();
    Source<String, String> held = source.of("a");
    show(held, "a");

    source.clear();
    assertState(held, "initial");
    observe(held);
    advance(100);

    assertState(held, "success(a) A");
    assertThat(calls).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void afterAClearAnObservedOneWaitsForAnInvalidation(boolean cached) {
    Source<String, String> source = remote(cached).build();
    Source<String, String> held = source.of("a");
    observe(held);
    advance(100);

    source.clear();
    advance(1000);
    assertState(held, "initial");
    assertThat(calls).hasSize(1);

    source.invalidate();
    advance(100);
    assertState(held, "success(a) A");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itTurnsToTheNewUsersKeyAtOnce(boolean cached) {
    Source<String, String> source = remote(cached).payload(Map.of("user", "ann")).build();
    Source<String, String> bound = source.of("a");
    observe(bound);
    advance(100);
    List<String> seen = watch(bound);

    signIn(source, "bob");
    assertThat(bound.getState().getData()).isNull();
    advance(100);

    assertThat(seen).endsWith("success(a) bob/A").noneMatch(state -> state.contains("ann"));
  }

  @Test
  void aStreamThatItOpenedStopsWithItsLastSubscriber() {
    Source<String, String> bound = streaming().cache(policy().build()).build().of("a");
    Subscription visit = observe(bound);
    streams.get(0).emit("a1");

    visit.close();
    advance(0);
    assertThat(streams.get(0).isAborted()).isTrue();
    assertState(bound, "success(a) a1");

    observe(bound);
    streams.get(1).emit("a2");
    assertState(bound, "success(a) a2");
  }

  @Test
  void aStreamThatWasRunByHandOutlivesTheSubscribers() {
    Source<String, String> bound = streaming().build().of("a");
    bound.run();
    streams.get(0).emit("a1");

    observe(bound).close();
    advance(0);
    streams.get(0).emit("a2");

    assertState(bound, "success(a) a2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneThatIsNeitherHeldNorUsedIsCollected(boolean cached) {
    Source<String, String> source = remote(cached).build();
    WeakReference<Source<String, String>> visited = new WeakReference<>(visit(source.of("a")));

    assertThat(isCollected(visited)).isTrue();
    assertThat(time.pendingTimers()).isZero();
    assertThat(source.of("a").getState().getData()).isEqualTo(cached ? "A" : null);
  }

  private Source<String, String> visit(Source<String, String> bound) {
    Subscription visit = observe(bound);
    advance(100);
    visit.close();
    return bound;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneThatIsOnlySubscribedToIsKept(boolean cached) {
    Source<String, String> source = remote(cached).build();
    List<String> seen = watch(source.of("a"));
    advance(100);
    assertThat(isCollected(new WeakReference<>(visit(source.of("b"))))).isTrue();
    server.put("a", "A2");

    source.invalidate("a");
    advance(100);

    assertThat(seen).endsWith("success(a) A2");
  }

  @Test
  void itClosesWithItsSource() {
    Source<String, String> source = cached();
    Source<String, String> idle = source.of("a");
    Run<String, String> run = source.of("b").run();

    source.close();

    assertThat(idle.isClosed()).isTrue();
    assertOutcome(run, "aborted(b)");
  }
}
