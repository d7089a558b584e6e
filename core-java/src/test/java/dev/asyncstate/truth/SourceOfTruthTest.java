package dev.asyncstate.truth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Concurrency;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.SourceOfTruth;
import dev.asyncstate.StreamContext;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.FileStorage;
import dev.asyncstate.testing.VirtualTime;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourceOfTruthTest {
  private final VirtualTime time = new VirtualTime();
  private final Table table = new Table();
  private final List<CompletableFuture<String>> calls = new ArrayList<>();
  private final List<Throwable> uncaught = new ArrayList<>();

  private SourceBuilder<String, String> builder(boolean cached) {
    SourceBuilder<String, String> builder =
        Source.<String, String>builder()
            .scheduler(time)
            .onUncaught(uncaught::add)
            .sourceOfTruth(table)
            .async(
                run -> {
                  calls.add(new CompletableFuture<>());
                  return calls.get(calls.size() - 1);
                });
    return cached ? builder.cache(policy().build()) : builder;
  }

  private static CachePolicy.Builder<String, String> policy() {
    return CachePolicy.<String, String>builder().freshFor(ofSeconds(10));
  }

  private Source<String, String> loaded(SourceBuilder<String, String> builder) {
    Source<String, String> source = builder.build();
    source.subscribe(state -> {});
    source.run("a");
    calls.get(0).complete("one");
    return source;
  }

  private static String shown(Source<String, String> source) {
    return source.getState().getStatus() + " " + source.getState().getData();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRowShowsAtOnceAndChangesStillShowAfterAFailedFetch(boolean cached) {
    table.change("a", "old");
    Source<String, String> source = builder(cached).build();
    source.run("a");
    assertThat(shown(source)).isEqualTo("SUCCESS old");

    calls.get(0).completeExceptionally(new IOException());
    assertThat(shown(source)).isEqualTo("FAILURE old");

    table.change("a", "edited");
    assertThat(shown(source)).isEqualTo("SUCCESS edited");
    assertThat(calls).hasSize(1);
    source.close();
    assertThat(table.open).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRefreshStaysPendingWhileChangesShow(boolean cached) {
    Source<String, String> source = loaded(builder(cached));
    List<String> seen = new ArrayList<>();
    source.subscribe(state -> seen.add(state.getStatus() + " " + state.getData()));

    source.refresh();
    table.change("a", "edited");
    calls.get(1).complete("two");

    assertThat(seen).containsExactly("SUCCESS one", "PENDING one", "PENDING edited", "SUCCESS two");
    assertThat(table.rows).containsEntry("a", "two");
  }

  @Test
  void aFreshKeyIsWatchedWithNoFetchAndAChangeDoesNotRenewIt() {
    Source<String, String> source = loaded(builder(true));
    time.advanceBy(ofSeconds(9));
    source.run("a");
    table.change("a", "edited");
    assertThat(shown(source)).isEqualTo("SUCCESS edited");
    assertThat(calls).hasSize(1);

    time.advanceBy(ofSeconds(1));
    source.run("a");
    assertThat(calls).hasSize(2);
  }

  @Test
  void aDeletedRowIsFetchedOnce() {
    Source<String, String> source = loaded(builder(true));
    table.change("a", null);
    calls.get(1).completeExceptionally(new IOException());
    table.change("a", null);

    assertThat(calls).hasSize(2);
    assertThat(source.cache().isFresh("a")).isFalse();
  }

  @Test
  void expiryReloadsAndGoesOnAfterAFailure() {
    Source<String, String> source = loaded(builder(false).cache(policy().reloadOnExpiry().build()));
    time.advanceBy(ofSeconds(10));
    calls.get(1).completeExceptionally(new IOException());
    time.advanceBy(ofSeconds(10));
    calls.get(2).complete("two");

    assertThat(shown(source)).isEqualTo("SUCCESS two");
    assertThat(calls).hasSize(3);
  }

  @Test
  void aSignalReloadsOnlyWhatIsStale() {
    Signal focus = new Signal(false);
    loaded(builder(true).reloadOn(focus));
    focus.set(true);
    assertThat(calls).hasSize(1);

    time.advanceBy(ofSeconds(10));
    focus.set(false);
    focus.set(true);
    assertThat(calls).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aConfirmedWriteIsWrittenThroughAndOutlivesAnOlderReply(boolean cached) {
    Source<String, String> source = loaded(builder(cached));
    source.refresh();
    var unused =
        source.updateOptimistically(text -> text + "!", () -> CompletableFuture.completedFuture(0));
    assertThat(table.rows).containsEntry("a", "one!");

    calls.get(1).complete("two");
    assertThat(table.rows).containsEntry("a", "two!");
    assertThat(shown(source)).isEqualTo("SUCCESS two!");
  }

  @Test
  void aConfirmedWriteEndsNoFailure() {
    Source<String, String> source = loaded(builder(true));
    source.invalidate();
    calls.get(1).completeExceptionally(new IOException());
    var unused =
        source.updateOptimistically(text -> text + "!", () -> CompletableFuture.completedFuture(0));

    assertThat(table.rows).containsEntry("a", "one!");
    assertThat(shown(source)).isEqualTo("FAILURE one!");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRowThatTheQueryGivesAgainEndsNoFailureInAnyLane(boolean cached) {
    Source<String, String> source = loaded(builder(cached));
    Source<String, String> lane = source.lane("other");
    source.refresh();
    lane.refresh("a");
    calls.forEach(call -> call.completeExceptionally(new IOException()));

    table.change("a", String.join("", "o", "ne"));
    assertThat(List.of(shown(source), shown(lane))).containsOnly("FAILURE one");

    table.change("a", "edited");
    assertThat(List.of(shown(source), shown(lane))).containsOnly("SUCCESS edited");
  }

  @Test
  void aPutIsWrittenThroughAndNoOlderReplyReplacesIt() {
    Source<String, String> source = loaded(builder(true));
    source.refresh();
    source.cache().put("a", "put");
    source.cache().put("b", "unwatched");
    calls.get(1).complete("older");

    assertThat(table.rows).isEqualTo(Map.of("a", "put", "b", "unwatched"));
    assertThat(shown(source)).isEqualTo("SUCCESS put");
  }

  @Test
  void aWriteThatTheTableRefusesIsReportedAndMakesTheKeyStale() {
    Source<String, String> source = loaded(builder(true));
    table.full = true;
    source.cache().put("a", "put");
    calls.get(1).complete("two");

    assertThat(uncaught).singleElement().isInstanceOf(IOException.class);
    assertThat(shown(source)).isEqualTo("FAILURE one");
    assertThat(source.cache().isFresh("a")).isFalse();
  }

  @Test
  void onlyTheKeyThatShowsStaysWatched() {
    Source<String, String> source = builder(true).build();
    source.cache().prefetch("a");
    source.load("b");
    source.load("c");
    calls.forEach(call -> call.complete("one"));

    assertThat(table.rows).containsOnlyKeys("a", "b", "c");
    assertThat(table.open).extracting(StreamContext::getArgs).containsExactly("c");
  }

  @Test
  void watchingHoldsUpNoQueue() {
    Source<String, String> source = loaded(builder(true).concurrency(Concurrency.queue(2)));
    source.run("b");
    source.run("c");
    calls.get(1).complete("two");
    calls.get(2).complete("three");

    assertThat(shown(source)).isEqualTo("SUCCESS three");
  }

  @Test
  void optionsThatCannotWorkAreRefused(@TempDir Path folder) {
    assertThatThrownBy(Source.<String, String>builder().sourceOfTruth(table)::build)
        .hasMessageContaining("needs a producer");
    assertThatThrownBy(
            builder(false).cache(policy().storage(new FileStorage(folder), new Text()).build())
                ::build)
        .hasMessageContaining("storage");
    assertThatThrownBy(builder(false).cache(policy().discardAfter(ofSeconds(60)).build())::build)
        .hasMessageContaining("discardAfter");
  }

  private static final class Text implements Codec<String> {
    @Override
    public byte[] encode(String value) {
      return value.getBytes(UTF_8);
    }

    @Override
    public String decode(byte[] bytes) {
      return new String(bytes, UTF_8);
    }
  }

  private static final class Table implements SourceOfTruth<String, String> {
    final Map<String, String> rows = new HashMap<>();
    final List<StreamContext<String, String>> open = new ArrayList<>();
    boolean full;

    void change(String key, String value) {
      rows.put(key, value);
      List.copyOf(open).stream()
          .filter(query -> query.getArgs().equals(key))
          .forEach(query -> query.emit(value));
    }

    @Override
    public void watch(StreamContext<String, String> query) {
      open.add(query);
      query.onFinish(() -> open.remove(query));
      query.emit(rows.get(query.getArgs()));
    }

    @Override
    public CompletionStage<?> write(Key<String> key, String value) throws IOException {
      if (full) {
        throw new IOException("The disk is full");
      }
      change(key.getArgs(), value);
      return CompletableFuture.completedFuture(null);
    }
  }
}
