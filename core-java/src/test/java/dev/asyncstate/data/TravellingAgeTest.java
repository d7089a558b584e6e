package dev.asyncstate.data;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Registry;
import dev.asyncstate.Run;
import dev.asyncstate.Snapshot;
import dev.asyncstate.Source;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Age and staleness travel with a value, and an older value never replaces a newer one. */
class TravellingAgeTest extends DataFixture {
  private final Registry registry = Registry.builder().build();

  /** The ways in which a registry's state reaches another. */
  enum Way {
    SCOPE,
    SNAPSHOT,
    SNAPSHOT_BEFORE_REGISTERING
  }

  private Source<String, String> carried(Way way) {
    if (way == Way.SCOPE) {
      return registry.scopeBuilder().copyParentState().build().get(KEY);
    }
    Registry client = Registry.builder().build();
    if (way == Way.SNAPSHOT) {
      register(client, KEY, true);
    }
    client.hydrate(registry.snapshot());
    return way == Way.SNAPSHOT ? client.get(KEY) : register(client, KEY, true);
  }

  private void advanceMinutes(long minutes) {
    time.advanceBy(ofMinutes(minutes));
  }

  @ParameterizedTest
  @EnumSource
  void aFreshValueArrivesFreshForTheRestOfItsLifetime(Way way) {
    show(register(registry, KEY, true), "a");
    advanceMinutes(59);

    Source<String, String> copy = carried(way);

    assertOutcome(copy.load("a"), "success(a) A");
    assertThat(copy.getState().getDataTimestamp()).isEqualTo(Instant.ofEpochMilli(100));
    advanceMinutes(1);
    assertThat(copy.cache().isFresh("a")).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void anInvalidatedValueArrivesStale(Way way) {
    Source<String, String> source = register(registry, KEY, true);
    show(source, "a");
    assertThat(registry.snapshot().isStale(KEY)).isFalse();
    server.put("a", "A2");
    source.invalidate();
    assertThat(registry.snapshot().isStale(KEY)).isTrue();

    Source<String, String> copy = carried(way);
    assertState(copy, "success(a) A");
    Run<String, String> load = copy.load("a");
    advance(100);

    assertOutcome(load, "success(a) A2");
  }

  @ParameterizedTest
  @EnumSource
  void aHitDoesNotMakeAValueYounger(Way way) {
    Source<String, String> source = register(registry, KEY, true);
    show(source, "a");
    show(source, "b");
    advanceMinutes(59);
    assertOutcome(source.run("a"), "success(a) A");
    assertThat(source.getState().getDataTimestamp()).isEqualTo(Instant.ofEpochMilli(100));
    advanceMinutes(59);

    Source<String, String> copy = carried(way);
    copy.load("a");

    assertState(copy, "pending(a) A");
    assertThat(calls).containsExactly("a", "b", "a");
  }

  @Test
  void anIncrementCarriesAnInvalidation() {
    Source<String, String> source = register(registry, KEY, true);
    show(source, "a");
    Snapshot sent = registry.snapshot();
    Registry client = Registry.builder().build();
    Source<String, String> copy = register(client, KEY, true);
    client.hydrate(sent);
    source.invalidate();

    client.hydrate(registry.snapshot().since(sent));

    assertThat(copy.cache().isFresh("a")).isFalse();
    client.hydrate(sent);
    assertThat(copy.cache().isFresh("a")).as("after the earlier snapshot came again").isFalse();
  }

  @Test
  void aRestoredValueKeepsItsAgeAndItsStaleness() {
    Source<String, String> source = start();
    show(source, "a");
    show(source, "b");
    source.invalidate("b");
    stop(source);
    advanceMinutes(30);

    Source<String, String> next = start();
    next.run("a");

    assertThat(next.getState().getDataTimestamp()).isEqualTo(Instant.ofEpochMilli(100));
    assertThat(next.cache().get("b")).isEqualTo("B");
    assertThat(next.cache().isFresh("b")).isFalse();
  }

  private static Snapshot snapshotOf(String value, long producedAtMillis) {
    return Snapshot.empty()
        .with(KEY, AsyncState.success("a", value), 1, Instant.ofEpochMilli(producedAtMillis));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theNewerOfASnapshotAndARestoreWins(boolean storedIsNewer) {
    long tenMinutes = ofMinutes(10).toMillis();
    advanceMinutes(20);
    disk.holds("a", storedIsNewer ? "newer" : "older", storedIsNewer ? tenMinutes : 0, ofHours(1));
    Source<String, String> source =
        registry.register(KEY, builder -> remote(builder).cache(stored().build()));

    registry.hydrate(snapshotOf(storedIsNewer ? "older" : "newer", storedIsNewer ? 0 : tenMinutes));
    advance(0);

    assertState(source, "success(a) newer");
    assertThat(source.cache().get("a")).isEqualTo("newer");
    assertThat(disk.values()).containsExactly("newer");
  }

  @Test
  void anOlderSnapshotShowsTheNewerEntryOfItsKey() {
    Source<String, String> source = register(registry, KEY, true);
    advanceMinutes(10);
    source.cache().put("a", "newer");

    registry.hydrate(snapshotOf("older", 0));

    assertThat(source.cache().get("a")).isEqualTo("newer");
    assertState(source, "success(a) newer");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLateStateWithOldDataDoesNotReplaceNewerData(boolean cached) {
    Source<String, String> source = register(registry, KEY, cached);
    advanceMinutes(10);
    show(source, "a");
    advanceMinutes(10);

    registry.hydrate(
        snapshotOf("older", time.currentTimeMillis()).withDataAge(KEY, Instant.EPOCH, false));

    assertState(source, "success(a) A");
  }
}
