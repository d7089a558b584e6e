package dev.asyncstate.internal.writes;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.AbortedException;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.ForkOption;
import dev.asyncstate.Poller;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.fixtures.TimingFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The data is a set of letters, written as a string. */
class OptimisticWriteTest extends TimingFixture {
  private String onServer = "ab";
  private long latency = 100;

  /** Reads the server when it is called, and answers after the latency. */
  private SourceBuilder<String, String> letters() {
    return builder()
        .async(
            context -> {
              starts.add(stamp(context.getArgs()));
              String read = onServer;
              return after(latency, () -> read);
            });
  }

  private SourceBuilder<String, String> cachedLetters() {
    return letters().cache(CachePolicy.<String, String>builder().freshFor(ofMinutes(1)).build());
  }

  private Source<String, String> loaded(SourceBuilder<String, String> builder) {
    Source<String, String> source = builder.build();
    source.run("k");
    advance(latency);
    return source;
  }

  private static Function<String, String> add(String letter) {
    return data -> data == null ? letter : data.contains(letter) ? data : data + letter;
  }

  private static Function<String, String> remove(String letter) {
    return data -> data.replace(letter, "");
  }

  @Test
  void aChangeThatThrowsOnNoDataMakesNoSuccess() {
    Source<String, String> source = letters().build();
    assertThat(write(source, remove("a"), 10, true)).isNotDone();
    assertThat(write(source, remove("b"), 20, true)).isNotDone();
    advance(20);

    assertState(source, "initial");
    assertState(source.fork(ForkOption.KEEP_STATE), "initial");
    assertThat(uncaught).isNotEmpty().allMatch(NullPointerException.class::isInstance);
    uncaught.clear();
  }

  private CompletableFuture<String> write(
      Source<String, String> source, Function<String, String> change, long millis, boolean ok) {
    return source.updateOptimistically(
        change,
        () ->
            after(
                millis,
                () -> {
                  if (!ok) {
                    throw boom;
                  }
                  onServer = change.apply(onServer);
                  return "saved";
                }));
  }

  /** Returns a live list of the data that is shown from now on, without repeats. */
  private static List<String> shown(Source<String, String> source) {
    List<String> seen = new ArrayList<>();
    source.subscribe(
        state -> {
          if (seen.isEmpty() || !seen.get(seen.size() - 1).equals(state.getData())) {
            seen.add(state.getData());
          }
        });
    return seen;
  }

  @Test
  void theChangeShowsBeforeTheCommitIsCalledAndStaysWhenItSucceeds() {
    Source<String, String> source = loaded(letters());
    CompletableFuture<String> result =
        source.updateOptimistically(
            add("x"),
            () -> {
              log.add(source.getState().getData());
              return after(50, () -> "saved");
            });
    assertThat(log).containsExactly("abx");
    assertThat(result).isNotDone();
    advance(50);
    assertThat(result).isCompletedWithValue("saved");
    assertState(source, "success(k) abx");
  }

  @ParameterizedTest
  @CsvSource({"false, '/x/xy/y/'", "true, '/x/xy/y'"})
  void aFailureRemovesItsOwnLayerAlone(boolean secondSucceeds, String expected) {
    Source<String, String> source = builder().initialValue("").build();
    List<String> seen = shown(source);
    CompletableFuture<String> first = write(source, add("x"), 300, false);
    var unused = write(source, add("y"), 400, secondSucceeds);
    advance(1000);
    assertThat(String.join("/", seen)).isEqualTo(expected);
    assertThatThrownBy(first::join).hasCause(boom);
  }

  @Test
  void aCommitThatThrowsOrGivesNullRollsBackAtOnce() {
    Source<String, String> source = loaded(letters());
    CompletableFuture<String> thrown =
        source.updateOptimistically(
            add("x"),
            () -> {
              throw boom;
            });
    CompletableFuture<String> empty = source.updateOptimistically(add("y"), () -> null);
    assertThatThrownBy(thrown::join).hasCause(boom);
    assertThatThrownBy(empty::join).hasMessageContaining("commit");
    assertState(source, "success(k) ab");
  }

  @ParameterizedTest
  @CsvSource({"200, 300, true", "400, 100, true", "200, 300, false", "400, 100, false"})
  void aToggleNeverFlipsBackWhicheverReplyComesFirst(long on, long off, boolean onSucceeds) {
    Source<String, String> source = builder().initialValue("off").build();
    var unusedOn = write(source, data -> "on", on, onSucceeds);
    advance(100);
    var unusedOff = write(source, data -> "off", off, true);
    List<String> seen = shown(source);
    advance(1000);
    assertThat(seen).containsExactly("off");
  }

  @ParameterizedTest
  @CsvSource({"200, false", "600, false", "200, true", "600, true"})
  void aPollThatBeganBeforeTheConfirmationDoesNotUndoTheWrite(long pollTakes, boolean cached) {
    Source<String, String> source = loaded(cached ? cachedLetters() : letters());
    var unused = write(source, remove("b"), 500, true);
    List<String> seen = shown(source);
    advance(100);
    latency = pollTakes;
    Poller poller = source.poll("k", ofSeconds(1));
    advance(5000);
    poller.close();
    source.run("k");
    advance(1000);
    assertThat(seen).containsExactly("a");
    assertThat(starts).hasSizeGreaterThan(3);
  }

  @Test
  void aLoadAfterTheConfirmationDoesNotJoinAnOlderCall() {
    Source<String, String> source = loaded(letters());
    latency = 600;
    source.load("k");
    var unused = write(source, remove("b"), 100, true);
    List<String> seen = shown(source);
    advance(200);
    Run<String, String> later = source.load("k");
    advance(1000);
    assertOutcome(later, "success(k) a");
    assertThat(seen).containsExactly("a");
  }

  @Test
  void aReloadThatBeganAfterTheConfirmationHasTheLastWord() {
    Source<String, String> source = loaded(letters());
    var unused = write(source, remove("b"), 100, true);
    advance(100);
    onServer = "abc";
    source.refresh();
    advance(100);
    assertState(source, "success(k) abc");
  }

  @Test
  void aRollbackShowsWhatAReloadBroughtMeanwhile() {
    Source<String, String> source = loaded(letters());
    List<String> seen = shown(source);
    var unused = write(source, add("x"), 500, false);
    onServer = "abc";
    source.refresh();
    advance(500);
    assertThat(seen).containsExactly("ab", "abx", "abcx", "abc");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theCacheGetsTheChangeOnlyOnceItIsConfirmed(boolean ok) {
    Source<String, String> source = loaded(cachedLetters());
    var unused = write(source, add("x"), 100, ok);
    assertThat(source.cache().get("k")).isEqualTo("ab");
    advance(100);
    assertThat(source.cache().get("k")).isEqualTo(ok ? "abx" : "ab");
    assertThat(starts).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(longs = {50, 300})
  void aLayerStaysWithTheArgumentsThatItWasWrittenFor(long commitTakes) {
    Source<String, String> source = loaded(cachedLetters());
    var unused = write(source, add("x"), commitTakes, true);
    source.run("other");
    advance(100);
    assertState(source, "success(other) ab");
    advance(1000);
    assertState(source, "success(other) ab");
    source.run("k");
    assertState(source, "success(k) abx");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyASuccessInvalidatesOtherSources(boolean ok) {
    Source<String, String> source = builder().initialValue("").build();
    Source<String, String> count = loaded(cachedLetters());
    CompletableFuture<String> reply = new CompletableFuture<>();
    var unused = source.updateOptimistically(add("x"), () -> reply, count);
    assertThat(count.cache().isFresh("k")).isTrue();
    assertThat(ok ? reply.complete("saved") : reply.completeExceptionally(boom)).isTrue();
    assertThat(count.cache().isFresh("k")).isEqualTo(!ok);
  }

  @Test
  void updateAndTheProducerSeeConfirmedDataAlone() {
    Source<String, String> source = loaded(slow());
    var unused = write(source, add("x"), 500, false);
    source.update(data -> data + "u");
    assertState(source, "success(k) Kux");
    source.refresh();
    assertThat(calls.get(1).getLastSuccess().getData()).isEqualTo("Ku");
  }

  @Test
  void aWriteFromBeforeAClearBringsNothingBack() {
    Source<String, String> source = loaded(cachedLetters());
    CompletableFuture<String> result = write(source, add("x"), 100, true);
    source.clear();
    advance(100);
    assertThat(result).isCompletedWithValue("saved");
    assertState(source, "initial");
    assertThat(source.cache().getSize()).isZero();
  }

  @Test
  void aChangeThatThrowsIsReportedAndChangesNothing() {
    Source<String, String> source = loaded(letters());
    CompletableFuture<String> reply = new CompletableFuture<>();
    var unused =
        source.updateOptimistically(
            data -> {
              throw boom;
            },
            () -> reply);
    assertState(source, "success(k) ab");
    claimUncaught(boom);
  }

  @Test
  void nothingIsSentPastTheLimitOrAfterClose() {
    Source<String, String> source = builder().initialValue("").build();
    List<CompletableFuture<String>> writes = new ArrayList<>();
    for (int i = 0; i <= 1000; i++) {
      writes.add(write(source, add("x"), 100, true));
    }
    source.close();
    CompletableFuture<String> late = write(source, add("y"), 100, true);
    assertThat(time.pendingTimers()).isEqualTo(1000);
    assertThatThrownBy(writes.get(1000)::join).hasMessageContaining("1000 optimistic writes");
    assertThatThrownBy(late::join).hasCauseInstanceOf(AbortedException.class);
    advance(100);
    assertThat(writes.get(0)).isCompletedWithValue("saved");
  }
}
