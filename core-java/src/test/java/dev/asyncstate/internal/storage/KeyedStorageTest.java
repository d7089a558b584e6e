package dev.asyncstate.internal.storage;

import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Cache;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.ChildJvm;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.fixtures.StorageFixture;
import dev.asyncstate.storage.FileStorage;
import dev.asyncstate.storage.StoredEntry;
import dev.asyncstate.storage.StoredKey;
import dev.asyncstate.storage.TextCodec;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyedStorageTest extends StorageFixture {
  private final KeyedDisk keyed = new KeyedDisk();

  private CachePolicy.Builder<String, String> mirror() {
    return policy().storage(keyed, new TextCodec(), behind);
  }

  private CachePolicy.Builder<String, String> tier() {
    return mirror().maximumSize(2).maximumStoredBytes(10_000);
  }

  private Source<String, String> filled(String... keys) {
    Source<String, String> source = restored(tier());
    for (String key : keys) {
      source.cache().put(key, key + "1");
      advance(1);
    }
    return source;
  }

  private Source<String, String> restart(Source<String, String> old) {
    var closing = old.closeAsync();
    advance(0);
    assertThat(closing).isCompleted();
    return restored(tier());
  }

  private String answer(Source<String, String> source, String key) {
    Run<String, String> run = source.run(key);
    advance(100);
    return run.getOutcome().getOrThrow();
  }

  @Test
  void aRunWaitsForItsOwnKeyAndNotForTheRestore() {
    for (int i = 0; i < 5_000; i++) {
      keyed.holds("k" + i, "v" + i, 0);
    }
    Source<String, String> source = start(mirror().maximumSize(5_000));
    source.run("k4000").onSuccess(value -> log.add(value + " after listing " + keyed.listed));
    advance(0);
    assertThat(log).containsExactly("v4000 after listing 0");
    assertThat(source.cache().getSize()).isEqualTo(5_000);
  }

  @Test
  void theRestoreReadsOnlyTheNewestThatFitAndDeletesTheRest() {
    for (int i = 0; i < 300; i++) {
      keyed.holds("k" + i, "v", -i);
    }
    restored(mirror().maximumSize(2));
    assertThat(keyed.entries).containsOnlyKeys("\"k0\"", "\"k1\"");
    assertThat(keyed.calls).filteredOn(call -> call.startsWith("read \"")).hasSize(2);
  }

  @Test
  void aStorageThatIsReadWholeHasOnlyWhatFitsDecoded() {
    for (int i = 0; i < 50; i++) {
      disk.holds("k" + i, "v");
    }
    TextCodec counting =
        new TextCodec() {
          @Override
          public String decode(byte[] bytes) {
            log.add("decoded");
            return super.decode(bytes);
          }
        };
    restored(policy().maximumSize(3).storage(disk.open(), counting, behind));
    assertThat(log).hasSize(3);
  }

  @Test
  void changesGoOutInBatchesAndOneThatFailsCostsOnlyItself() {
    Cache<String, String> cache = restored(mirror()).cache();
    keyed.calls.clear();
    keyed.refusedKey = "\"k120\"";
    for (int i = 0; i < 250; i++) {
      cache.put("k" + i, "v");
    }
    advance(0);
    assertThat(keyed.calls).containsExactly("batch 100", "batch 100", "batch 50");
    assertThat(keyed.entries).hasSize(249);
    assertThat(uncaught).singleElement().asString().contains("k120");
    uncaught.clear();
  }

  @Test
  void aSecondTierAnswersForWhatMemoryEvictedAlsoBeforeItIsWritten() {
    Source<String, String> source = filled("a", "b", "c");
    List.of("d", "e", "f").forEach(key -> source.cache().put(key, key + "1"));
    assertThat(source.cache().getSize()).isEqualTo(2);
    assertThat(answer(source, "d")).isEqualTo("d1");
    assertThat(answer(source, "a")).isEqualTo("a1");
    assertThat(answer(restart(source), "b")).isEqualTo("b1");
    assertThat(calls).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anInvalidationReachesWhatOnlyTheTierHoldsAndOutlastsARestart(boolean all) {
    Source<String, String> source = filled("a", "b", "c", "d");
    if (all) {
      source.invalidate();
    } else {
      source.invalidate("a");
    }
    Source<String, String> next = restart(source);
    assertThat(answer(next, "a")).isEqualTo("A");
    assertThat(answer(next, "b")).isEqualTo(all ? "B" : "b1");
    assertThat(answer(restart(next), "a")).isEqualTo("A");
    assertThat(calls).hasSize(all ? 2 : 1);
  }

  @Test
  void aWriteThatIsConfirmedAfterItsKeyLeftMemoryReachesTheTier() {
    Source<String, String> source = filled("a");
    source.run("a");
    CompletableFuture<String> commit = new CompletableFuture<>();
    var unused = source.updateOptimistically(value -> value + "+", () -> commit);
    List.of("b", "c").forEach(key -> source.cache().put(key, key));
    advance(1);
    commit.complete("ok");
    Source<String, String> bound = restart(source).of("a");
    advance(0);
    assertState(bound, "success(a) a1+");
  }

  @Test
  void theTierNeverPassesItsBoundAndKeepsTheNewest() {
    Source<String, String> source = restored(tier());
    for (int i = 0; i < 500; i++) {
      source.cache().put("k" + i, "x".repeat(100));
      advance(1);
    }
    assertThat(keyed.mostBytes).isBetween(9_000L, 10_000L);
    assertThat(keyed.entries).containsKeys("\"k499\"", "\"k430\"").doesNotContainKey("\"k400\"");
    var unused = source.closeAsync();
    restored(tier().maximumStoredBytes(1_000));
    assertThat(keyed.bytes()).isBetween(500L, 1_000L);
  }

  @Test
  void aTierNeedsAStorageThatReadsByKey() {
    assertThatThrownBy(() -> policy().maximumStoredBytes(1).build())
        .hasMessageContaining("reads by key");
  }

  @Test
  void aGigabyteTierWorksInASmallHeapAndKeepsItsBound(@TempDir Path folder) throws Exception {
    assertThat(ChildJvm.run("128m", Gigabyte.class, folder.toString()))
        .contains("within the bound, and the newest are read back");
  }

  @Test
  void largeFilesBeyondTheMaximumSizeAreNotHeld(@TempDir Path folder) throws Exception {
    FileStorage files = new FileStorage(folder);
    for (int i = 0; i < 300; i++) {
      files.write(new StoredEntry("" + i, new byte[1 << 20], i, 1));
    }
    assertThat(ChildJvm.run("128m", TenOfMany.class, folder.toString())).contains("restored 10");
  }

  private static Source<Integer, String> onFiles(
      String folder, CachePolicy.Builder<Integer, String> policy) {
    return Source.<Integer, String>builder()
        .sync(context -> "missing")
        .cache(
            policy
                .maximumSize(10)
                .freshFor(ofHours(1))
                .storage(new FileStorage(Path.of(folder)), new TextCodec())
                .build())
        .build();
  }

  public static final class TenOfMany {
    private TenOfMany() {}

    public static void main(String[] args) {
      Cache<Integer, String> cache = onFiles(args[0], CachePolicy.builder()).cache();
      cache.restored().join();
      System.out.println("restored " + cache.getSize());
    }
  }

  public static final class Gigabyte {
    private static final long BOUND = 1_000_000_000;

    private Gigabyte() {}

    public static void main(String[] args) throws Exception {
      Source<Integer, String> source =
          onFiles(args[0], CachePolicy.<Integer, String>builder().maximumStoredBytes(BOUND));
      for (int i = 0; i < 1_050; i++) {
        source.cache().put(i, "x".repeat(1_000_000) + i);
        source.cache().flush().join();
      }
      long stored;
      try (Stream<StoredKey> keys =
          new FileStorage(Path.of(args[0])).keys(Throwable::printStackTrace)) {
        stored = keys.mapToLong(StoredKey::getValueBytes).sum();
      }
      assertThat(stored).isBetween(BOUND / 10 * 9, BOUND);
      for (int i = 200; i < 1_050; i += 5) {
        assertThat(source.run(i).get().endsWith("x" + i)).isTrue();
      }
      assertThat(source.run(0).get()).isEqualTo("missing");
      System.out.println("within the bound, and the newest are read back");
    }
  }
}
