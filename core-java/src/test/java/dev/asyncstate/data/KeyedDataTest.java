package dev.asyncstate.data;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.ForkOption;
import dev.asyncstate.Poller;
import dev.asyncstate.Registry;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data keeps its key and the time when it was produced. */
class KeyedDataTest extends DataFixture {
  @ParameterizedTest
  @MethodSource("everyAskWithAndWithoutCache")
  void pendingAndFailureSayThatTheirDataIsAnotherKeys(Ask ask, boolean cached) {
    Source<String, String> source = remote(cached).build();
    show(source, "a");
    assertThat(source.getState().isPreviousData()).isFalse();
    failing = true;

    ask.of(source, "b");
    assertState(source, "pending(b) A");
    assertThat(source.getState().isPreviousData()).isTrue();

    advance(100);
    assertState(source, "failure(b) A");
    assertThat(source.getState().isPreviousData()).isTrue();
    assertThat(source.getState().map(String::length).isPreviousData()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void abortedSaysSoTooUntilTheKeyReturns(boolean cached) {
    Source<String, String> source = remote(cached).build();
    show(source, "a");
    source.run("b");
    source.abort();
    assertState(source, "aborted(b) A");
    assertThat(source.getState().isPreviousData()).isTrue();

    source.refresh("a");
    assertState(source, "pending(a) A");
    assertThat(source.getState().isPreviousData()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anotherPayloadIsAnotherKey(boolean cached) {
    Source<String, String> source = remote(cached).payload(Map.of("user", "ann")).build();
    show(source, "a");
    signIn(source, "bob");

    source.run("a");
    assertState(source, "pending(a) ann/A");
    assertThat(source.getState().isPreviousData()).isTrue();

    advance(100);
    assertState(source, "success(a) bob/A");
    assertThat(source.getState().isPreviousData()).isFalse();
  }

  @Test
  void argumentsThatTheKeyFunctionJoinsAreOneKey() {
    Source<String, String> source = remote().cache(policy().key(String::strip).build()).build();
    show(source, "a");

    source.refresh("a ");

    assertThat(source.getState().getData()).isEqualTo("A");
    assertThat(source.getState().isPreviousData()).isFalse();
  }

  @Test
  void anInitialValueIsNoKeysDataAndHasNoAge() {
    Source<String, String> source = remote().initialValue("none").build();
    assertThat(source.getState().getDataTimestamp()).isNull();

    source.run("a");

    assertState(source, "pending(a) none");
    assertThat(source.getState().isPreviousData()).isFalse();
    assertThat(source.getState().getDataTimestamp()).isNull();
  }

  @Test
  void carriedDataIsNeitherCachedNorStoredUnderTheNewKey() {
    Source<String, String> source = start();
    show(source, "a");
    failing = true;

    show(source, "b");

    assertState(source, "failure(b) A");
    assertThat(source.cache().contains("b")).isFalse();
    assertThat(disk.entries).containsOnlyKeys("\"a\"");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSnapshotLeavesOutThePreviousKeysData(boolean cached) {
    Registry registry = Registry.builder().build();
    Source<String, String> source = register(registry, KEY, cached);
    show(source, "a");
    failing = true;

    source.run("b");
    assertThat(describe(registry.snapshot().get(KEY))).isEqualTo("success(a) A");

    advance(100);
    assertThat(describe(registry.snapshot().get(KEY))).isEqualTo("failure(b)");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSnapshotLeavesOutTheDataOfAnEarlierPayload(boolean cached) {
    Registry registry = Registry.builder().build();
    Source<String, String> source = register(registry, KEY, cached);
    signIn(source, "ann");
    show(source, "a");

    signIn(source, "bob");

    assertThat(registry.snapshot().getStates().values())
        .noneMatch(state -> state.getData() != null);
  }

  @Test
  void aSnapshotOfOneUserDoesNotAnswerAnother() {
    Registry anns = Registry.builder().build();
    Source<String, String> ann = register(anns, KEY, true);
    signIn(ann, "ann");
    show(ann, "a");
    Registry bobs = Registry.builder().build();
    Source<String, String> bob = register(bobs, KEY, true);
    signIn(bob, "bob");

    bobs.hydrate(anns.snapshot());

    assertThat(bob.cache().get("a")).isNull();
    Run<String, String> load = bob.load("a");
    advance(100);
    assertOutcome(load, "success(a) bob/A");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aForkKeepsItsDataUnderTheKeyThatItCameFrom(boolean cached) {
    Source<String, String> source = remote(cached).build();
    show(source, "a");
    source.run("b");
    assertState(source.fork(ForkOption.KEEP_STATE), "success(a) A");

    failing = true;
    show(source, "b");
    Source<String, String> fork = source.fork(ForkOption.KEEP_STATE);

    assertState(fork, "failure(b) A");
    assertThat(fork.getState().isPreviousData()).isTrue();
  }

  @ParameterizedTest
  @MethodSource("everyScreenWithAndWithoutCache")
  void dataKeepsItsTimestampThroughLaterStates(Screen kind, boolean cached) {
    Source<String, String> screen = screen(kind, cached);
    show(screen, "a");
    advance(900);
    failing = true;

    screen.refresh();
    assertThat(screen.getState().getDataTimestamp()).isEqualTo(Instant.ofEpochMilli(100));

    advance(100);
    assertThat(screen.getState().getTimestamp()).isEqualTo(Instant.ofEpochMilli(1100));
    assertThat(screen.getState().getDataTimestamp()).isEqualTo(Instant.ofEpochMilli(100));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void pendingTellsTheErrorOfTheRunBeforeIt(boolean cached) {
    Source<String, String> source = remote(cached).build();
    failing = true;
    source.run("a");
    assertThat(previousError(source)).isNull();
    advance(100);
    failing = false;

    source.refresh();
    assertThat(previousError(source)).isSameAs(down);

    advance(100);
    source.refresh();
    assertThat(previousError(source)).isNull();
  }

  @ParameterizedTest
  @MethodSource("everyAskWithAndWithoutCache")
  void pendingTellsTheErrorOfTheAttemptBeforeIt(Ask ask, boolean cached) {
    Source<String, String> source =
        remote(cached).retry(RetryPolicy.fixed(1, ofMillis(50))).build();
    failing = true;

    ask.of(source, "a");
    advance(160);

    assertThat(calls).hasSize(2);
    assertThat(previousError(source)).isSameAs(down);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aPollerDoesNotJudgeAJobByTheDataOfTheLastOne(boolean cached) {
    server.putAll(Map.of("export-6", "done", "export-7", "running"));
    Source<String, String> job = remote(cached).build();
    show(job, "export-6");
    List<String> paced = new ArrayList<>();
    failing = true;

    Poller poller =
        job.poller("export-7")
            .every(
                outcome -> {
                  paced.add(describe(outcome));
                  return ofSeconds(5);
                })
            .until(outcome -> "done".equals(outcome.getData()))
            .start();
    failing = false;
    advance(5200);

    assertThat(poller.isClosed()).isFalse();
    assertThat(paced).containsExactly("failure(export-7)", "success(export-7) running");
  }

  private static Throwable previousError(Source<String, String> source) {
    return ((AsyncState.Pending<String, String>) source.getState()).getPreviousError();
  }
}
