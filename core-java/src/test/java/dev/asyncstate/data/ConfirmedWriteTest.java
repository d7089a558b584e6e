package dev.asyncstate.data;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import dev.asyncstate.Unobserved;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A confirmed write is never lost, and one whose fate is unknown makes its key stale. */
class ConfirmedWriteTest extends DataFixture {

  @ParameterizedTest
  @MethodSource("everyScreenWithAndWithoutCache")
  void aReplyThatWasReadBeforeTheWriteGetsItAgain(Screen kind, boolean cached) {
    Source<String, String> screen = screen(kind, cached);
    show(screen, "a");
    server.put("a", "A2");
    screen.refresh();

    edit(screen, "+x").confirm("a");
    advance(100);

    assertState(screen, "success(a) A2+x");
  }

  @ParameterizedTest
  @MethodSource("everyScreenWithAndWithoutCache")
  void aCallThatBeganAfterTheConfirmationHasTheLastWord(Screen kind, boolean cached) {
    Source<String, String> screen = screen(kind, cached);
    show(screen, "a");
    edit(screen, "+x").confirm("a");
    server.put("a", "A2");

    screen.refresh();
    advance(100);

    assertState(screen, "success(a) A2");
  }

  @ParameterizedTest
  @EnumSource
  void anOlderCallInAnotherLaneDoesNotUndoIt(Ask ask) {
    Source<String, String> source = cached();
    show(source, "a");
    advance(ofHours(2).toMillis());
    Source<String, String> other = source.lane("other");
    ask.of(other, "a");

    edit(source, "+x").confirm("a");
    advance(100);

    assertState(source, "success(a) A+x");
    assertState(other, "success(a) A+x");
    assertThat(source.cache().get("a")).isEqualTo("A+x");
  }

  @Test
  void aHitHasAWriteThatWasConfirmedWhileAnotherKeyShowed() {
    Source<String, String> source = cached();
    show(source, "a");
    Edit edit = edit(source, "+x");
    show(source, "b");

    edit.confirm("a");

    assertOutcome(source.run("a"), "success(a) A+x");
    assertThat(calls).containsExactly("a", "b");
  }

  @ParameterizedTest
  @EnumSource
  void aResetForWantOfSubscribersKeepsAWriteThatIsBeingCommitted(Screen kind) {
    Source<String, String> source =
        remote(true)
            .defaultArgs("a")
            .runOnSubscribe()
            .whenUnobserved(ofSeconds(1), Unobserved.RESET)
            .build();
    Source<String, String> screen = kind.of(source, "a");
    Subscription visit = observe(screen);
    advance(100);
    Edit edit = edit(screen, "+x");
    visit.close();
    advance(1000);

    edit.confirm("a");
    observe(screen);
    advance(100);

    assertState(screen, "success(a) A+x");
  }

  @Test
  void aResetByHandKeepsItForTheCache() {
    Source<String, String> source = cached();
    show(source, "a");
    Edit edit = edit(source, "+x");
    source.reset();

    edit.confirm("a");

    assertState(source, "initial");
    assertOutcome(source.run("a"), "success(a) A+x");
  }

  @Test
  void itSurvivesARestart() {
    Source<String, String> source = start();
    show(source, "a");
    edit(source, "+x").confirm("a");
    stop(source);

    assertOutcome(start().run("a"), "success(a) A+x");
  }

  @Test
  void aStreamGoesOnBeingCachedAndStoredAfterIt() {
    Source<String, String> source = start(streaming(), stored());
    source.run("a");
    streams.get(0).emit("v1");
    edit(source, "+x").confirm("a");

    for (int i = 2; i <= 100; i++) {
      streams.get(0).emit("v" + i);
    }

    assertState(source, "success(a) v100");
    assertOutcome(source.lane("other").run("a"), "success(a) v100");
    stop(source);
    assertOutcome(start(streaming(), stored()).run("a"), "success(a) v100");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStreamsUpdateBuildsOnItAndAWholeValueReplacesIt(boolean cached) {
    Source<String, String> source =
        (cached ? streaming().cache(policy().build()) : streaming()).build();
    source.run("k");
    streams.get(0).emit("a");
    edit(source, "+mine").confirm("k");

    streams.get(0).update(text -> text + "+b");
    assertState(source, "success(k) a+mine+b");

    streams.get(0).emit("whole");
    assertState(source, "success(k) whole");
  }

  static Stream<Throwable> unknownFates() {
    return Stream.of(
        new CancellationException(), new TimeoutException(), new InterruptedException());
  }

  @ParameterizedTest
  @MethodSource("unknownFates")
  void anUnknownFateRollsBackAndMakesTheKeyStale(Throwable fate) {
    Source<String, String> source = cached();
    show(source, "a");
    Edit edit = edit(source, "+x");

    edit.commit.completeExceptionally(fate);

    assertState(source, "success(a) A");
    assertThat(source.cache().isFresh("a")).isFalse();
    assertThat(edit.result).isCompletedExceptionally();
    assertThat(calls).hasSize(1);
  }

  @ParameterizedTest
  @MethodSource("everyScreenWithAndWithoutCache")
  void anUnknownFateReloadsAnObservedScreen(Screen kind, boolean cached) {
    Source<String, String> screen = screen(kind, cached);
    show(screen, "a");
    observe(screen);
    advance(100);
    Edit edit = edit(screen, "+x");
    edit.applyTo("a");

    edit.commit.cancel(true);
    assertState(screen, "pending(a) A");

    advance(100);
    assertState(screen, "success(a) A+x");
  }

  @Test
  void aRefusalLeavesTheKeyFreshInMemoryAndOnDisk() {
    Source<String, String> source = start();
    observe(source);
    show(source, "a");
    Edit edit = edit(source, "+x");
    advance(0);

    edit.refuse();

    assertThat(source.cache().isFresh("a")).isTrue();
    assertOutcome(start().run("a"), "success(a) A");
    assertThat(calls).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWriteThatIsOpenAtACloseOrACrashLeavesItsKeyStale(boolean closed) {
    Source<String, String> source = start();
    show(source, "a");
    edit(source, "+x").applyTo("a");
    if (closed) {
      stop(source);
    }

    Source<String, String> next = start();

    assertThat(next.cache().get("a")).isEqualTo("A");
    assertThat(next.cache().isFresh("a")).isFalse();
    show(next, "a");
    assertState(next, "success(a) A+x");
  }

  @Test
  void aReplyThatLandsUnderAnOpenWriteIsStoredAsStale() {
    Source<String, String> source = start();
    show(source, "a");
    edit(source, "+x");
    server.put("a", "A2");
    source.refresh();
    advance(100);

    Source<String, String> next = start();

    assertThat(next.cache().get("a")).isEqualTo("A2");
    assertThat(next.cache().isFresh("a")).isFalse();
  }

  @Test
  void aWriteFromALaneThatWasRemovedMeanwhileIsNotMissingFromAFreshEntry() {
    Source<String, String> source = cached();
    Source<String, String> lane = source.lane("lane");
    show(lane, "a");
    Edit edit = edit(lane, "+x");
    source.removeLane("lane");

    edit.confirm("a");
    show(source, "a");

    assertState(source, "success(a) A+x");
  }
}
