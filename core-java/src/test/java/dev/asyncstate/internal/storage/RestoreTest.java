package dev.asyncstate.internal.storage;

import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Cache;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.fixtures.StorageFixture;
import dev.asyncstate.storage.TextCodec;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

class RestoreTest extends StorageFixture {
  private Source<String, String> onSlowDisk(CachePolicy.Builder<String, String> policy) {
    disk.holds("k", "stored");
    disk.onRead = () -> advance(200);
    return start(policy);
  }

  private Source<String, String> restart() {
    disk.onRead = () -> {};
    return restored(policy());
  }

  @Test
  void aRunWaitsForTheRestoreAndIsAnsweredFromIt() {
    Source<String, String> source = onSlowDisk(policy());
    Run<String, String> run = source.run("k");
    at(199, () -> log.add(describe(source.getState())));
    advance(400);

    assertThat(log).containsExactly("pending(k)");
    assertOutcome(run, "success(k) stored");
    assertThat(calls).isEmpty();
  }

  @Test
  void aForcedRunDoesNotWaitAndIsNeverReplaced() {
    Source<String, String> source = onSlowDisk(policy());
    List<String> seen = watch(source);
    source.refresh("k");
    at(101, () -> log.add(describe(source.getState())));
    advance(400);

    assertThat(log).containsExactly("success(k) K");
    assertThat(seen).containsExactly("initial", "pending(k)", "success(k) K");
    assertThat(source.cache().get("k")).isEqualTo("K");
    assertThat(disk.values()).containsExactly("K");
  }

  @Test
  void whatWasClearedDuringTheRestoreNeverShows() {
    Source<String, String> source = onSlowDisk(policy().initialValueFrom("k"));
    List<String> seen = watch(source);
    source.run("k");
    at(100, source::clear);
    at(150, () -> source.run("k"));
    advance(250);

    assertThat(disk.values()).isEmpty();
    assertThat(source.cache().getSize()).isZero();
    advance(100);
    assertThat(seen).noneMatch(state -> state.contains("stored")).endsWith("success(k) K");
  }

  @Test
  void restoredEntriesDoNotEvictWhatWasWrittenMeanwhile() {
    disk.holds("a", "oldest");
    advance(1);
    Source<String, String> source = onSlowDisk(policy().maximumSize(2));
    source.cache().put("new", "written");
    advance(400);

    assertThat(disk.values()).containsExactlyInAnyOrder("stored", "written");
    source.cache().put("next", "later");
    advance(0);
    assertThat(disk.values()).containsExactlyInAnyOrder("written", "later");
  }

  @Test
  void aSmallerCacheKeepsTheNewestEntries() {
    for (String key : List.of("c", "a", "d", "b")) {
      disk.holds(key, key);
      advance(1);
    }

    assertThat(restored(policy().maximumSize(2)).cache().getSize()).isEqualTo(2);
    assertThat(disk.values()).containsExactlyInAnyOrder("d", "b");
  }

  @Test
  void anInvalidationDuringTheRestoreIsStoredBeforeCloseEnds() {
    disk.holds("other", "stored too");
    Source<String, String> source = onSlowDisk(policy());
    source.invalidate();
    var unused =
        source
            .closeAsync()
            .thenRun(() -> disk.entries.values().forEach(e -> log.add("" + e.getFreshForMillis())));
    advance(400);

    assertThat(log).containsExactly("0", "0");
  }

  @Test
  void aFlushThatRunsAtOnceStillCoversAnInvalidationDuringTheRestore() {
    boolean[] first = {true};
    Source<String, String> source =
        onSlowDisk(
            policy()
                .storage(
                    disk.open(),
                    new TextCodec(),
                    task -> {
                      if (first[0]) {
                        first[0] = false;
                        behind.execute(task);
                      } else {
                        task.run();
                      }
                    }));
    source.invalidate("k");
    var unused =
        source
            .cache()
            .flush()
            .thenRun(() -> disk.entries.values().forEach(e -> log.add("" + e.getFreshForMillis())));
    advance(400);

    assertThat(log).containsExactly("0");
  }

  @Test
  void invalidatingOneKeyDuringTheRestoreLeavesTheOthersFresh() {
    disk.holds("other", "stored too");
    Source<String, String> source = onSlowDisk(policy());
    at(100, () -> source.invalidate("k"));
    advance(400);

    for (Cache<String, String> cache : List.of(source.cache(), restart().cache())) {
      assertThat(cache.get("k")).isEqualTo("stored");
      assertThat(cache.isFresh("k")).isFalse();
      assertThat(cache.isFresh("other")).isTrue();
    }
  }

  @Test
  void anEntryHasOnlyTheRestOfItsLifetimeAfterARestart() {
    restored(policy()).cache().put("k", "v");
    advance(600);
    Cache<String, String> cache = restored(policy().freshFor(ofHours(1))).cache();

    advance(399);
    assertThat(cache.isFresh("k")).isTrue();
    advance(1);
    assertThat(cache.isFresh("k")).isFalse();
    assertThat(restart().cache().isFresh("k")).isFalse();
    assertThat(restart().cache().get("k")).isEqualTo("v");
  }

  @Test
  void anEndlessLifetimeSurvivesAnyClock() {
    var forever = ChronoUnit.FOREVER.getDuration();
    restored(policy().freshFor(forever)).cache().put("k", "v");
    advance(0);

    time.shiftWallClock(ofHours(-1));
    assertThat(restored(policy().freshFor(forever)).cache().isFresh("k")).isTrue();
    time.shiftWallClock(ofHours(10_000_000));
    assertThat(restored(policy().freshFor(forever)).cache().isFresh("k")).isTrue();
    assertThat(restart().cache().isFresh("k")).as("under a shorter policy").isFalse();
  }

  @Test
  void anEndlessEntryFromTheFutureCanBeInvalidated() {
    restored(policy().freshFor(ChronoUnit.FOREVER.getDuration())).cache().put("k", "v");
    advance(0);
    time.shiftWallClock(ofHours(-1));
    Source<String, String> source = restart();
    source.invalidate();

    assertThat(source.cache().isFresh("k")).isFalse();
  }

  @Test
  void anEntryFromTheFutureIsStaleEvenOnceTheClockHasCaughtUp() {
    disk.holds("k", "stored");
    time.shiftWallClock(ofHours(-1));

    assertThat(restart().cache().isFresh("k")).isFalse();
    time.advanceBy(ofHours(1));
    assertThat(restart().cache().isFresh("k")).isFalse();
    assertThat(restart().cache().get("k")).isEqualTo("stored");
  }

  @Test
  void aRestoreWritesNothingBack() {
    disk.holds("expired", "a");
    advance(5000);
    disk.holds("fresh", "b");

    assertThat(restart().cache().getSize()).isEqualTo(2);
    assertThat(disk.writes).isZero();
  }

  @Test
  void theInitialValueComesFromTheRestoreEvenIfStale() {
    Source<String, String> source = onSlowDisk(policy().initialValueFrom("k"));
    List<String> seen = watch(source);
    time.shiftWallClock(ofHours(1));
    advance(400);

    assertThat(seen).containsExactly("initial", "initial stored");
    assertThat(calls).isEmpty();
    source.clear();
    assertState(source, "initial");
  }

  @Test
  void theInitialValueNeverReplacesANewerOne() {
    Source<String, String> source = onSlowDisk(policy().initialValueFrom("k"));
    at(100, () -> source.set("newer"));
    advance(400);

    assertThat(source.getState().getData()).isEqualTo("newer");
  }

  @Test
  void theConfiguredInitialValueStandsIfNothingWasStored() {
    Source<String, String> source =
        slow().initialValue("default").cache(policy().initialValueFrom("k").build()).build();
    advance(0);

    assertState(source, "initial default");
  }

  @Test
  void anInitialValueFromTheRestoreNeedsStorage() {
    assertThatThrownBy(() -> CachePolicy.builder().initialValueFrom("k").build())
        .hasMessageContaining("initialValueFrom needs storage");
  }

  @Test
  void oneEventTellsThatTheEntriesAreThere() {
    Cache<String, String> cache = onSlowDisk(policy()).cache();
    cache.subscribe(event -> log.add(event.getType() + " " + cache.get("k")));
    at(199, () -> log.add("done: " + cache.restored().isDone()));
    advance(400);

    assertThat(log).containsExactly("done: false", "RESTORED stored");
    assertThat(cache.restored()).isCompleted();
  }

  @Test
  void aFailedReadIsReportedAndRunsGoOn() {
    disk.onRead = explode;
    Run<String, String> run = start(policy()).run("k");
    advance(100);

    claimBooms(1);
    assertOutcome(run, "success(k) K");
    assertThat(disk.values()).containsExactly("K");
  }

  @Test
  void aValueThatCannotBeDecodedCostsItsEntryAlone() {
    disk.holds("a", "bad");
    disk.holds("b", "good");
    TextCodec picky =
        new TextCodec() {
          @Override
          public String decode(byte[] bytes) {
            if (super.decode(bytes).equals("bad")) {
              throw boom;
            }
            return super.decode(bytes);
          }
        };
    Cache<String, String> cache = restored(policy().storage(disk.open(), picky, behind)).cache();

    assertThat(uncaught.get(0)).hasMessageContaining("decode the entry \"a\"");
    claimBooms(1);
    assertThat(cache.contains("a")).isFalse();
    assertThat(cache.get("b")).isEqualTo("good");
  }

  @Test
  void anExecutorThatRefusesHoldsUpNoRun() {
    Source<String, String> source =
        start(
            policy()
                .storage(
                    disk.open(),
                    new TextCodec(),
                    task -> {
                      throw new RejectedExecutionException();
                    }));
    Run<String, String> run = source.run("k");
    advance(100);

    assertOutcome(run, "success(k) K");
    assertThat(source.cache().flush()).isCompletedExceptionally();
    assertThat(uncaught)
        .isNotEmpty()
        .allMatch(error -> error.getCause() instanceof RejectedExecutionException);
    uncaught.clear();
  }
}
