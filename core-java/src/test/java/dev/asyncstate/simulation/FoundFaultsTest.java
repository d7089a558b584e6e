package dev.asyncstate.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.CacheEntry;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.LiveState;
import dev.asyncstate.Registry;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Snapshot;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.SourceKey;
import dev.asyncstate.StreamContext;
import dev.asyncstate.Subscription;
import dev.asyncstate.Unobserved;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import dev.asyncstate.testing.StateRecorder;
import dev.asyncstate.testing.VirtualTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The faults that the simulation has found, each without it. */
class FoundFaultsTest {
  private final VirtualTime time = new VirtualTime();

  /** The producer's calls, in order. Each is a stream that the test feeds. */
  private final List<StreamContext<String, String>> calls = new ArrayList<>();

  private final SourceBuilder<String, String> builder =
      Source.<String, String>builder().scheduler(time).stream(calls::add);
  private final CachePolicy.Builder<String, String> policy = CachePolicy.builder();
  private final Queue<Runnable> diskTasks = new ArrayDeque<>();

  @Test
  void aLoadThatJoinsAReconnectingStreamDoesNotGetItsOldValue() {
    Source<String, String> source =
        builder.reconnect(RetryPolicy.fixed(1, Duration.ofMillis(50))).build();
    source.load("a");
    source.run("a");
    calls.get(0).emit("old");
    calls.get(1).emit("new");
    source.load("a");
    calls.get(0).fail(new IllegalStateException("broken"));
    time.advanceBy(Duration.ofMillis(50));

    source.load("a");

    assertThat(source.getState().getData()).isEqualTo("new");
  }

  @Test
  void aRunThatGetsTheStateBackFromAnAbortedLoadStillGetsTheWritesThatItMissed() {
    Source<String, String> source = builder.build();
    source.run("a");
    calls.get(0).complete("old");
    source.refresh();
    var unused =
        source.updateOptimistically(text -> text + "+", () -> CompletableFuture.completedFuture(1));

    source.load("a").abort();
    calls.get(1).complete("read before the write");

    assertThat(source.getState().getData()).isEqualTo("read before the write+");
  }

  @Test
  void aWriteWithNoDataNeverShowsInAStateOfAnotherKey() {
    Source<String, String> source = builder.build();
    source.run("a");
    write(source, "+a");
    source.run("b");
    write(source, "+b");
    StateRecorder<String, String> states = StateRecorder.of(source);

    source.run("a");
    source.abort();
    source.run("b");

    assertThat(states.getStates())
        .extracting(state -> state.getArgs() + " " + state.getData())
        .containsSubsequence("b +b", "a +a", "b +b")
        .doesNotContain("b +a", "a +b");
  }

  @Test
  void aWriteToAKeyWhosePendingIsHiddenIsNotTheDataOfTheFailureThatShows() {
    Source<String, String> source = builder.neverShowPending().build();
    source.run("a");
    calls.get(0).fail(new Outage());
    source.run("b");

    write(source, "+b");

    assertThat(source.getState().getArgs()).isEqualTo("a");
    assertThat(source.getState().isPreviousData()).isTrue();
  }

  @Test
  void aClearTakesAnOpenWriteFromABoundSource() {
    Source<String, String> source = builder.build();
    Source<String, String> bound = source.of("a");
    write(bound, "+mine");

    source.clear();

    assertThat(bound.getState().getData()).isNull();
  }

  @Test
  void theListingHasAWriteThatIsConfirmedAboveAnOpenOne() {
    Source<String, String> source = builder.cache(policy.build()).build();
    source.run("a");
    calls.get(0).complete("v1");
    LiveState<List<CacheEntry<String, String>>> entries = source.cache().entries();
    write(source, "+open");
    assertThat(entries.getState()).extracting(CacheEntry::getValue).containsExactly("v1");

    write(source, "+done", CompletableFuture.completedFuture(null));

    assertThat(entries.getState()).extracting(CacheEntry::getValue).containsExactly("v1+done");
  }

  @Test
  void withNoCacheALoadDoesNotJoinACallOlderThanWhatShows() {
    Source<String, String> source = builder.build();
    source.load("a");
    source.refresh();
    calls.get(1).complete("newer");

    source.load("a");
    calls.get(0).complete("older");

    assertThat(source.getState().getData()).isEqualTo("newer");
    assertThat(calls).hasSize(3);
  }

  @Test
  void aReplyFromBeforeAnInvalidationDoesNotHideThatTheReloadFailed() {
    Source<String, String> source = builder.cache(policy.build()).build();
    source.subscribe(state -> {});
    source.load("a");
    source.invalidate("a");

    calls.get(1).fail(new Outage());
    calls.get(0).complete("outdated");

    assertThat(source.getState().isFailure()).isTrue();
  }

  @Test
  void aStreamWhoseFirstValueWasOvertakenRestartsOnceTheOtherStreamIsGone() {
    Source<String, String> source = builder.cache(policy.build()).build();
    source.subscribe(state -> {});
    source.run("a");
    source.lane("other").run("a");
    calls.get(1).emit("v1");
    calls.get(0).emit("v2");
    assertThat(calls).hasSize(2);

    source.removeLane("other");
    calls.get(2).emit("v2");

    assertThat(source.getState().getData()).isEqualTo("v2");
  }

  @Test
  void aKeysValueDoesNotEnterTheFailureOfAnotherWhileItsPendingIsHidden() {
    Source<String, String> source =
        builder.neverShowPending().cache(policy.staleWhileRevalidate().build()).build();
    source.lane("other").load("b");
    source.invalidate("b");
    source.run("a");
    calls.get(1).fail(new Outage());
    source.run("b");

    calls.get(0).complete("of b");

    assertThat(source.getState().getArgs()).isEqualTo("a");
    assertThat(source.getState().getData()).isNull();
  }

  @Test
  void aRestoredInitialValueDoesNotEnterARunThatClearedItsData() {
    storeStale("a", "of a");
    Source<String, String> source =
        builder.clearDataOnRun().cache(policy.initialValueFrom("a").build()).build();
    source.run("b");

    runDisk();

    assertThat(source.getState().isPending()).isTrue();
    assertThat(source.getState().getData()).isNull();
  }

  @Test
  void aRestoredInitialValueHasItsKeysWritesFromTheFirst() {
    storeStale("a", "v1");
    Source<String, String> source = builder.cache(policy.initialValueFrom("a").build()).build();
    write(source.of("a"), "+mine");
    StateRecorder<String, String> states = StateRecorder.of(source);

    runDisk();

    assertThat(states.getStates()).extracting(AsyncState::getData).containsExactly(null, "v1+mine");
  }

  @Test
  void aStaleRestoredValueReplacesAnOlderOneOnASourceThatWaitedForIt() {
    SourceKey<String, String> key = SourceKey.of("key");
    time.advanceBy(ofMillis(100));
    storeStale("a", "newer");
    Registry registry = Registry.builder().build();
    Source<String, String> source =
        registry.register(key, own -> own.scheduler(time).stream(calls::add).cache(policy.build()));
    registry.hydrate(
        Snapshot.empty().with(key, AsyncState.success("a", "older"), 1, Instant.ofEpochMilli(50)));
    source.load("a");
    assertThat(source.getState().getData()).isEqualTo("older");

    runDisk();

    assertThat(source.getState().getData()).isEqualTo("newer");
  }

  @Test
  void aBoundSourceThatNeverLoadedDropsItsWritesWithTheUser() {
    Source<String, String> source = builder.payload(Map.of("user", "ann")).build();
    Source<String, String> bound = source.of("a");
    write(bound, "+ann's", CompletableFuture.completedFuture(null));

    source.mergePayload(Map.of("user", "bob"));

    assertThat(bound.getState().getData()).isNull();
  }

  @Test
  void aBoundSourceThatWasInvalidatedAfterAClearLoadsForTheNextUser() {
    Source<String, String> source = builder.delay(ofMillis(10)).build();
    source.of("a").subscribe(state -> {});
    source.clear();
    source.invalidate();

    source.mergePayload(Map.of("user", "bob"));
    time.advanceBy(ofMillis(10));

    assertThat(calls).extracting(call -> call.getPayload().get("user")).containsExactly("bob");
  }

  @Test
  void aBoundSourceOpensItsStreamAgainThoughAnEarlierLoadStillHasOne() {
    Source<String, String> source = builder.build();
    Source<String, String> bound = source.of("a");
    bound.load();
    Subscription screen = bound.subscribe(state -> {});
    source.invalidate();
    calls.get(0).emit("v1");
    calls.get(1).emit("v1");
    screen.close();

    bound.subscribe(state -> {});
    calls.get(calls.size() - 1).emit("v2");

    assertThat(bound.getState().getData()).isEqualTo("v2");
  }

  @Test
  void withNoCacheAStreamThatTwoLoadsShareBuildsOnAConfirmedWrite() {
    Source<String, String> source = builder.build();
    source.load("a");
    source.load("a");
    calls.get(0).emit("v1");
    write(source, "+mine", CompletableFuture.completedFuture(null));

    calls.get(0).update(last -> last + "+more");

    assertThat(source.getState().getData()).isEqualTo("v1+mine+more");
  }

  @Test
  void anOlderReplyGivesWayToAnEvictedValueThatItsSourceNeverShowed() {
    Source<String, String> source = builder.cache(policy.maximumSize(1).build()).build();
    source.run("a");
    source.lane("other").run("a");
    source.invalidate("a");
    calls.get(1).complete("newer");
    source.cache().put("b", "evicts a");

    calls.get(0).complete("older");

    assertThat(source.getState().getData()).isEqualTo("newer");
  }

  @Test
  void aHeldResultGivesWayToANewerValueThatWasEvictedMeanwhile() {
    Source<String, String> source =
        builder.keepPendingFor(ofMillis(100)).cache(policy.maximumSize(1).build()).build();
    source.run("a");
    calls.get(0).complete("older");
    source.cache().put("a", "newer");
    source.cache().put("b", "evicts a");

    time.advanceBy(ofMillis(100));

    assertThat(source.getState().getOrThrow()).isEqualTo("newer");
  }

  @Test
  void aSnapshotsValueIsReloadedOnceTheStorageSaysThatItIsStale() {
    SourceKey<String, String> key = SourceKey.of("key");
    storeStale("a", "v1");
    Registry registry = Registry.builder().build();
    Source<String, String> source =
        registry.register(key, own -> own.scheduler(time).stream(calls::add).cache(policy.build()));
    registry.hydrate(Snapshot.empty().with(key, AsyncState.success("a", "v1"), 1, Instant.EPOCH));
    source.of("a").subscribe(state -> {});
    assertThat(calls).isEmpty();

    runDisk();

    assertThat(calls).hasSize(1);
  }

  @Test
  void aRefreshCarriesAnEvictedValueWithItsWrites() {
    Source<String, String> source =
        builder
            .payload(Map.of("user", "ann"))
            .keepPendingFor(ofMillis(100))
            .cache(policy.maximumSize(1).build())
            .build();
    source.cache().put("a", "v1");
    write(source.of("a"), "+open");
    write(source.of("a"), "+done", CompletableFuture.completedFuture(null));
    // The entry's payload is now equal to the source's, and not the same.
    source.mergePayload(Map.of("user", "bob"));
    source.mergePayload(Map.of("user", "ann"));
    source.run("c");
    source.load("a");
    source.cache().put("b", "evicts a");
    time.advanceBy(ofMillis(100));
    StateRecorder<String, String> states = StateRecorder.of(source);

    source.refresh();

    assertThat(states.getStates()).extracting(AsyncState::getData).containsOnly("v1+open+done");
    assertThat(source.getState().isPending()).isTrue();
  }

  @Test
  void aHeldResultThatWasEvictedGetsAConfirmedWriteOnce() {
    Source<String, String> source =
        builder.keepPendingFor(ofMillis(100)).cache(policy.maximumSize(1).build()).build();
    source.run("a");
    write(source, "+mine", CompletableFuture.completedFuture(null));
    calls.get(0).complete("v1");
    source.cache().put("b", "evicts a");

    time.advanceBy(ofMillis(100));

    assertThat(source.getState().getOrThrow()).isEqualTo("v1+mine");
  }

  @Test
  void aSourceWhoseStreamBrokeDoesNotLookLiveOnTheValuesOfAnother() {
    Source<String, String> source = builder.cache(policy.build()).build();
    source.run("a");
    calls.get(0).fail(new Outage());
    source.lane("other").run("a");

    calls.get(1).emit("v1");
    assertThat(source.getState().isFailure()).isTrue();
    assertThat(source.getState().getData()).isEqualTo("v1");

    calls.get(1).complete("final");
    assertThat(source.getState().getOrThrow()).isEqualTo("final");
  }

  @Test
  void aClearedBoundSourceOpensItsStreamForTheNextSubscriberThoughItShowsAnothersValue() {
    Source<String, String> source =
        builder.whenUnobserved(ofMillis(100), Unobserved.ABORT).cache(policy.build()).build();
    Source<String, String> bound = source.of("a");
    Subscription screen = bound.subscribe(state -> {});
    source.clear();
    source.lane("other").load("a");
    calls.get(1).emit("v1");
    source.removeLane("other");
    screen.close();

    bound.subscribe(state -> {});
    calls.get(2).emit("v2");

    assertThat(bound.getState().getOrThrow()).isEqualTo("v2");
  }

  /** Makes a write that stays open. */
  private static void write(Source<String, String> source, String suffix) {
    write(source, suffix, new CompletableFuture<>());
  }

  private static void write(
      Source<String, String> source, String suffix, CompletableFuture<Void> commit) {
    var unused =
        source.updateOptimistically(data -> Objects.toString(data, "") + suffix, () -> commit);
  }

  private void storeStale(String args, String value) {
    StoredEntry entry =
        new StoredEntry('"' + args + '"', value.getBytes(UTF_8), time.currentTimeMillis(), 0);
    policy.storage(new OneEntry(entry), new TextCodec(), diskTasks::add);
  }

  private void runDisk() {
    while (!diskTasks.isEmpty()) {
      diskTasks.remove().run();
    }
  }

  /** No test here reads the storage twice, so it keeps no change. */
  private record OneEntry(StoredEntry entry) implements Storage {
    @Override
    public List<StoredEntry> readAll(Consumer<Throwable> onUnreadable) {
      return List.of(entry);
    }

    @Override
    public void write(StoredEntry changed) {}

    @Override
    public void delete(String key) {}

    @Override
    public void clear() {}
  }

  private static final class TextCodec implements Codec<String> {
    @Override
    public byte[] encode(String value) {
      return value.getBytes(UTF_8);
    }

    @Override
    public String decode(byte[] bytes) {
      return new String(bytes, UTF_8);
    }
  }
}
