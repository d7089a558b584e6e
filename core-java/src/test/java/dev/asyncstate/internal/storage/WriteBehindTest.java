package dev.asyncstate.internal.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Cache;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Source;
import dev.asyncstate.fixtures.StorageFixture;
import dev.asyncstate.storage.TextCodec;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WriteBehindTest extends StorageFixture {
  private void logDiskAfter(CompletableFuture<Void> future) {
    var unused = future.thenRun(() -> log.add(disk.values().toString()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theLastWriteIsStoredByCloseHoweverTheFirstOneFares(boolean firstThrows) {
    disk.onWrite =
        () -> {
          advance(disk.writes == 1 ? 500 : 10);
          if (firstThrows && disk.writes == 1) {
            throw boom;
          }
        };
    Source<String, String> source = restored(policy());
    at(0, () -> source.cache().put("k", "A"));
    at(100, () -> source.cache().put("k", "B"));
    at(200, () -> source.cache().put("k", "C"));
    at(250, () -> logDiskAfter(source.closeAsync()));
    advance(600);

    claimBooms(firstThrows ? 1 : 0);
    assertThat(log).containsExactly("[C]");
    assertThat(disk.writes).isEqualTo(2);
    assertThat(restored(policy()).cache().get("k")).isEqualTo("C");
  }

  @Test
  void storageIsUsedOffTheCallersThreadAndCloseWaitsForIt() {
    List<Thread> threads = new CopyOnWriteArrayList<>();
    disk.onRead = () -> threads.add(Thread.currentThread());
    disk.onWrite = disk.onRead;
    Source<String, String> source =
        start(CachePolicy.<String, String>builder().storage(disk.open(), new TextCodec()));
    source.cache().put("k", "v");
    source.close();

    assertThat(disk.values()).containsExactly("v");
    assertThat(threads).hasSize(2).doesNotContain(Thread.currentThread());
  }

  @Test
  void aFailedWriteLeavesTheStateAndIsTriedAgainByFlush() {
    disk.onWrite = explode;
    Source<String, String> source = restored(policy());
    source.run("k");
    advance(100);
    claimBooms(1);
    assertState(source, "success(k) K");
    assertThat(source.cache().isFresh("k")).isTrue();

    CompletableFuture<Void> failing = source.cache().flush();
    advance(0);
    claimBooms(1);
    assertThat(failing).isCompletedExceptionally();

    disk.onWrite = () -> {};
    logDiskAfter(source.cache().flush());
    advance(0);
    assertThat(log).containsExactly("[K]");
  }

  @Test
  void pendingFailedAndUnconfirmedValuesAreNeverStored() {
    Source<String, String> source = restored(policy());
    source.run("bad");
    advance(100);
    source.run("k");
    advance(99);
    assertThat(disk.writes).isZero();
    advance(1);

    CompletableFuture<String> commit = new CompletableFuture<>();
    var unused = source.updateOptimistically(value -> value + "+", () -> commit);
    logDiskAfter(source.cache().flush());
    advance(0);
    assertThat(source.getState().getData()).isEqualTo("K+");

    commit.complete("ok");
    logDiskAfter(source.cache().flush());
    advance(0);
    assertThat(log).containsExactly("[K]", "[K+]");
  }

  @Test
  void oneChangeWritesOneEntryAndEvictionDeletes() {
    Cache<String, String> cache = restored(policy().maximumSize(2)).cache();
    for (String key : List.of("a", "b", "c")) {
      cache.put(key, key);
      advance(0);
    }

    assertThat(disk.writes).isEqualTo(3);
    assertThat(disk.values()).containsExactlyInAnyOrder("b", "c");
  }

  @Test
  void entriesThatCameAndWentBehindASlowDiskNeverReachIt() {
    Cache<String, String> cache = restored(policy().maximumSize(2)).cache();
    disk.onDelete = explode;
    for (int i = 0; i < 10_000; i++) {
      cache.put("k" + i, "v" + i);
    }
    advance(0);

    assertThat(disk.writes).isEqualTo(2);
    assertThat(disk.values()).containsExactlyInAnyOrder("v9998", "v9999");
  }

  @Test
  void aStorageThatAlwaysFailsLeavesABoundedNumberOfRetries() {
    Cache<String, String> cache =
        instant().onUncaught(error -> {}).cache(policy().maximumSize(1).build()).build().cache();
    disk.onWrite = explode;
    disk.onDelete = explode;
    for (int i = 0; i < 11_000; i++) {
      cache.put("k" + i, "v");
      advance(0);
    }
    int[] deletions = {0};
    disk.onWrite = () -> {};
    disk.onDelete = () -> deletions[0]++;
    logDiskAfter(cache.flush());
    advance(0);

    assertThat(deletions[0]).as("with the one write, 10,000 retries").isEqualTo(9_999);
    assertThat(log).containsExactly("[v]");
  }

  @Test
  void aLogOutDuringASlowWriteLeavesNothing() {
    disk.onWrite = () -> advance(500);
    Source<String, String> source = restored(policy());
    source.cache().put("a", "secret");
    source.cache().put("b", "secret");
    at(100, source::clear);
    at(100, () -> logDiskAfter(source.cache().flush()));
    advance(1000);

    assertThat(log).containsExactly("[]");
    assertThat(source.cache().getSize()).isZero();
    assertThat(restored(policy()).cache().getSize()).isZero();
  }

  @Test
  void aLogOutDuringAStubbornReloadLeavesNothing() {
    disk.holds("k", "secret");
    Source<String, String> source = restored(policy());
    source.run("k");
    at(50, source::refresh);
    at(100, source::clear);
    advance(1000);

    assertThat(calls).hasSize(1);
    assertState(source, "initial");
    assertThat(source.cache().getSize()).isZero();
    assertThat(disk.values()).isEmpty();
  }

  @Test
  void whatTheNextUserWritesOutlastsTheLogOut() {
    disk.onWrite = () -> advance(500);
    Source<String, String> source = restored(policy());
    source.cache().put("a", "old");
    source.cache().put("b", "old");
    logDiskAfter(source.cache().flush());
    at(100, source::clear);
    at(200, () -> source.cache().put("b", "new"));
    advance(2000);

    assertThat(log).as("a flush that the log-out overtook").containsExactly("[new]");
  }

  @Test
  void aFailedEraseIsTriedAgainAndSparesTheNextUsersEntries() {
    disk.holds("a", "old");
    disk.onClear = explode;
    Source<String, String> source = restored(policy());
    source.clear();
    source.cache().put("b", "first");
    CompletableFuture<Void> failing = source.cache().flush();
    advance(0);
    claimBooms(1);
    assertThat(failing).isCompletedExceptionally();

    disk.onClear = () -> {};
    source.cache().put("c", "second");
    advance(0);
    assertThat(disk.values()).containsExactlyInAnyOrder("first", "second");

    CompletableFuture<Void> flush = source.cache().flush();
    advance(0);
    assertThat(flush).isCompleted();
    assertThat(disk.values()).containsExactlyInAnyOrder("first", "second");
  }
}
