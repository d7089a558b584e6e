package dev.asyncstate.truth;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Concurrency;
import dev.asyncstate.ForkOption;
import dev.asyncstate.Mutation;
import dev.asyncstate.Outbox;
import dev.asyncstate.Page;
import dev.asyncstate.Pager;
import dev.asyncstate.Pages;
import dev.asyncstate.Registry;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.SourceKey;
import dev.asyncstate.SourceOfTruth;
import dev.asyncstate.StreamContext;
import dev.asyncstate.fixtures.StorageFixture;
import dev.asyncstate.storage.TextCodec;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The table takes 10 ms for a write. */
class SlowTruthTest extends StorageFixture {
  private final Table<String> table = new Table<>();

  private SourceBuilder<String, String> overTable(SourceBuilder<String, String> builder) {
    return builder.sourceOfTruth(table).cacheWith(cache -> cache.freshFor(ofHours(1)));
  }

  private Source<String, String> loaded() {
    Source<String, String> source = overTable(instant()).build();
    source.run("a");
    advance(10);
    return source;
  }

  private static String marked(String mark, String text) {
    return text.contains(mark) ? text : text + mark;
  }

  private Mutation.Builder<String, String> marking(Source<String, String> source) {
    return Mutation.<String, String>builder()
        .scheduler(time)
        .onUncaught(uncaught::add)
        .async(run -> run.getArgs().equals("?") ? new CompletableFuture<>() : completedFuture("ok"))
        .optimistic(source, SlowTruthTest::marked);
  }

  @Test
  void closingAndFlushingEndOnceTheWritesHaveEnded() {
    Source<String, String> source = loaded();
    marking(source).build().send("!");
    source.cache().put("b", "put");
    var flushed = source.cache().flush();
    var closed = source.closeAsync();
    assertThat(List.of(flushed, closed)).noneMatch(CompletableFuture::isDone);

    advance(10);
    assertThat(List.of(flushed, closed)).allMatch(CompletableFuture::isDone);
    assertThat(table.rows).isEqualTo(Map.of("a", "A!", "b", "put"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void closeBlocksForTheWrites(boolean throughRegistry) {
    table.thread = CompletableFuture.delayedExecutor(10, MILLISECONDS);
    Registry registry = Registry.builder().build();
    Source<String, String> source =
        registry.register(
            SourceKey.<String, String>of("notes"),
            builder -> overTable(builder.sync(this::answer)));
    source.cache().put("a", "one");
    source.cache().put("a", "two");
    if (throughRegistry) {
      var unused = source.closeAsync();
      registry.close();
    } else {
      source.close();
    }

    assertThat(table.rows).containsEntry("a", "two");
  }

  @Test
  void aSharingForkOfASourceWithNoCacheSharesItsWrites() {
    Source<String, String> source = instant().sourceOfTruth(table).build();
    Source<String, String> fork = source.fork(ForkOption.SHARE_CACHE);
    for (Source<String, String> screen : List.of(source, fork)) {
      screen.subscribe(state -> {});
      screen.run("a");
      advance(10);
    }
    marking(source).build().send("!");
    marking(fork).build().send("#");
    advance(20);

    assertThat(table.rows).containsEntry("a", "A!#");
    assertThat(fork.getState().getData()).isEqualTo("A!#");
    assertThat(source.getState().getData()).isEqualTo("A!#");
  }

  @Test
  void aForkThatWouldWriteTheSameRowsOnItsOwnIsRefused() {
    assertThatThrownBy(() -> loaded().fork(ForkOption.KEEP_STATE))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("SHARE_CACHE");
  }

  @Test
  void aClearEndsTheWaitForTheWritesThatItDrops() {
    Source<String, String> source = loaded();
    source.cache().put("a", "begun");
    source.cache().put("a", "dropped");
    var flushed = source.cache().flush();
    source.clear();
    assertThat(flushed).isNotDone();
    advance(10);

    assertThat(flushed).isCompleted();
    assertThat(table.rows).containsEntry("a", "begun");
  }

  @Test
  void pastAThousandWaitingWritesTheOldestIsDroppedAndReported() {
    Source<String, String> source = loaded();
    for (int i = 0; i <= 1_001; i++) {
      source.cache().put("b", "v" + i);
    }
    assertThat(uncaught).singleElement().asString().contains("1000 later ones");
    uncaught.clear();
    advance(20_000);

    assertThat(table.rows).containsEntry("b", "v1001");
  }

  @Test
  void aStreamThatOutrunsTheTableStillShowsAndNothingPilesUp() {
    Source<String, String> source = overTable(manualStream()).build();
    source.run("a");
    for (int i = 1; i <= 2_000; i++) {
      streams.get(0).emit(String.valueOf(i));
      advance(1);
    }
    assertThat(Integer.parseInt(source.getState().getData())).isGreaterThan(1_970);

    advance(20);
    assertState(source, "success(a) 2000");
  }

  @Test
  void anOutboxKeepsAWriteUntilTheTableHasIt() {
    Outbox outbox = Outbox.builder(disk.open(), behind).scheduler(time).build();
    var mark = marking(loaded()).outbox(outbox, "mark", new TextCodec()).build();
    var unused = outbox.start();
    mark.send("!");
    advance(9);
    assertThat(disk.entries).hasSize(1);

    advance(1);
    assertThat(table.rows).containsEntry("a", "A!");
    assertThat(disk.entries).isEmpty();
  }

  @Test
  void aWriteThatIsConfirmedAboveAnOpenOneIsWrittenAtOnce() {
    Source<String, String> source = loaded();
    var mark = marking(source).build();
    mark.send("?");
    mark.send("!");
    advance(10);

    assertThat(table.rows).containsEntry("a", "A!");
    assertThat(source.getState().getData()).contains("?", "!");
  }

  @Test
  void aWriteToEveryKeyReachesARowThatIsOpenedLaterOnce() {
    table.rows.put("b", "old");
    Source<String, String> source = builder().stream(streams::add).sourceOfTruth(table).build();
    marking(source).build().send("!");
    source.run("b");
    advance(10);
    assertState(source, "success(b) old!");

    streams.get(0).complete("newer");
    advance(10);
    source.run("c");
    source.run("b");
    advance(10);
    assertState(source, "success(b) newer");
  }

  @Test
  void aFetchDoesNotPutACreatedRowBesideItsGuess() {
    Source<String, String> source = overTable(manualStream()).build();
    List<String> frames = watch(source);
    source.run("a");
    streams.get(0).complete("A");
    advance(10);
    CompletableFuture<String> reply = new CompletableFuture<>();
    Mutation.<String, String>builder()
        .async(run -> reply)
        .optimistic(source, SlowTruthTest::marked, (id, real, text) -> marked(real, text))
        .build()
        .send("?");
    source.refresh();
    streams.get(1).complete("A7+");
    advance(10);
    reply.complete("7");
    advance(10);
    streams.get(2).complete("A7+");
    advance(10);

    assertThat(frames).noneMatch(frame -> frame.contains("7") && frame.contains("?"));
    assertState(source, "success(a) A7+");
  }

  @Test
  void anOvertakenStreamIsOpenedAgainOnceTheOtherIsGone() {
    Source<String, String> source = overTable(manualStream()).build();
    watch(source);
    source.run("a");
    source.lane("other").run("a");
    streams.get(1).emit("old");
    advance(10);
    streams.get(0).emit("changed");
    source.lane("other").abort();
    streams.get(streams.size() - 1).emit("again");
    advance(10);

    assertThat(streams).hasSize(3);
    assertState(source, "success(a) again");
  }

  @Test
  void anOvertakenStreamThatNobodyWatchesCausesNoEndlessReloads() {
    Source<String, String> source = overTable(manualStream()).build();
    source.lane("unwatched").run("a");
    watch(source);
    source.run("a");
    streams.get(1).emit("new");
    streams.get(0).emit("overtaken");
    advance(10);

    source.invalidate();
    for (int answered = 2; answered < Math.min(streams.size(), 20); answered++) {
      streams.get(answered).emit("again");
      advance(10);
    }

    assertThat(streams.size()).isLessThanOrEqualTo(4);
    assertState(source, "success(a) again");
  }

  @Test
  void aLoadOfAnotherKeyDoesNotEndTheStreamThatShows() {
    Source<String, String> source =
        overTable(manualStream()).concurrency(Concurrency.drop()).build();
    source.load("b");
    source.load("a");
    streams.get(1).emit("first");
    advance(10);
    streams.get(1).emit("second");
    advance(10);

    assertState(source, "success(a) second");
  }

  @Test
  void aRowShowsAtOnceThoughPendingIsHidden() {
    Source<String, String> source = overTable(manualStream()).neverShowPending().build();
    source.run("a");
    streams.get(0).complete("old");
    advance(10);
    source.abort();
    table.rows.put("a", "edited");

    source.refresh();

    assertState(source, "success(a) edited");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFirstSubscriberFetchesThoughAnEarlierRunStillWatchesTheRow(boolean streamBroke) {
    Source<String, String> bound = overTable(manualStream()).build().of("a");
    bound.run();
    if (streamBroke) {
      streams.get(0).emit("old");
      streams.get(0).fail(boom);
      advance(10);
    } else {
      streams.get(0).complete("old");
      advance(7_200_000);
    }

    watch(bound);

    assertThat(streams).hasSize(2);
  }

  @Test
  void anInvalidationReloadsAnEvictedKeyThatTwoFollow() {
    Source<String, String> source =
        manualStream()
            .sourceOfTruth(table)
            .cacheWith(cache -> cache.freshFor(ofHours(1)).maximumSize(1))
            .build();
    watch(source);
    source.run("a");
    streams.get(0).complete("old");
    advance(10);
    source.lane("other").run("a");
    source.cache().put("b", "evicts a");
    advance(10);

    source.invalidate("a");
    assertThat(streams).hasSize(2);
    streams.get(1).complete("new");
    advance(10);

    assertState(source, "success(a) new");
  }

  @Test
  void aStreamsValueThatWaitsForACreateGetsThatCreate() {
    Source<String, String> source = overTable(manualStream()).build();
    source.run("a");
    streams.get(0).emit("first");
    CompletableFuture<String> reply = new CompletableFuture<>();
    Mutation.<String, String>builder()
        .async(run -> reply)
        .optimistic(source, SlowTruthTest::marked, (id, real, text) -> marked(real, text))
        .build()
        .send("?");
    streams.get(0).emit("second");
    reply.complete("7");
    advance(100);

    assertState(source, "success(a) second7");
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "cached", "table"})
  void aWriteOutlivesTheFirstValueOfAStreamThatReconnectedBeforeIt(String kind) {
    var builder = manualStream().reconnect(RetryPolicy.fixed(1, ofMillis(50)));
    Source<String, String> source =
        switch (kind) {
          case "plain" -> builder.build();
          case "cached" -> builder.cacheWith(cache -> {}).build();
          default -> overTable(builder).build();
        };
    var mark = marking(source).build();
    source.run("a");
    streams.get(0).emit("one");
    streams.get(0).fail(boom);
    mark.send("-");
    advance(50);
    mark.send("!");
    streams.get(1).emit("two");
    advance(50);
    assertState(source, "success(a) two!");

    streams.get(1).emit("three");
    advance(50);
    assertState(source, "success(a) three");
  }

  @Test
  void theTableNeverGoesBackWhenTheOpenWriteBelowConfirmedOnesEnds() {
    Source<String, String> source = loaded();
    var open = marking(source).build().send("?");
    Mutation<String, String> rename =
        Mutation.<String, String>builder()
            .scheduler(time)
            .async(run -> completedFuture("ok"))
            .optimistic(source, (name, old) -> name)
            .build();
    rename.send("older");
    rename.send("newer");
    advance(100);

    open.abort();
    for (int write = 0; write < 5; write++) {
      advance(10);
      assertThat(table.rows).containsEntry("a", "newer");
    }
  }

  @Test
  void aSharingForkGoesOnAfterItsOriginalIsClosed() {
    Source<String, String> source = loaded();
    Source<String, String> fork = source.fork(ForkOption.SHARE_CACHE);
    source.close();
    fork.run("b");
    advance(10);

    assertState(fork, "success(b) B");
  }

  @Test
  void aPagedSourceIsRefusedOne() {
    var paged =
        Pager.<String, Integer, String>source(
                0, (run, cursor) -> completedFuture(new Page<>(List.of("x"), null)), row -> row)
            .sourceOfTruth(new Table<Pages<String>>());

    assertThatThrownBy(paged::build).hasMessageContaining("cannot be combined with paging");
  }

  private final class Table<T> implements SourceOfTruth<String, T> {
    final Map<String, T> rows = new ConcurrentHashMap<>();
    Executor thread = task -> time.schedule(ofMillis(10), task);

    @Override
    public void watch(StreamContext<String, T> query) {
      query.emit(rows.get(query.getArgs()));
    }

    @Override
    public CompletionStage<?> write(Key<String> key, T value) {
      return CompletableFuture.runAsync(() -> rows.put(key.getArgs(), value), thread);
    }
  }
}
