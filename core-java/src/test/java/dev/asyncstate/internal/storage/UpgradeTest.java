package dev.asyncstate.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Cache;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Source;
import dev.asyncstate.fixtures.StorageFixture;
import dev.asyncstate.storage.FileStorage;
import dev.asyncstate.storage.TextCodec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UpgradeTest extends StorageFixture {
  private void store(CachePolicy.Builder<String, String> policy) {
    restored(policy).cache().put("k", "old");
    advance(100);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3})
  void entriesOfAnotherVersionAreDiscarded(int storedAs) {
    store(policy().storageVersion(storedAs));
    assertThat(restored(policy().storageVersion(storedAs)).cache().get("k")).isEqualTo("old");
    assertThat(restored(policy().storageVersion(2)).cache().contains("k")).isFalse();
    assertThat(disk.entries).isEmpty();
  }

  @Test
  void aMigratedValueKeepsItsAgeAndIsMigratedOnce() {
    store(policy().storageVersion(1));
    var upgraded =
        policy().storageVersion(2, (from, bytes) -> new String(bytes, UTF_8) + " from " + from);
    restored(upgraded);
    Cache<String, String> cache = restored(policy().storageVersion(2)).cache();
    assertThat(cache.get("k")).isEqualTo("old from 1");
    advance(899);
    assertThat(cache.isFresh("k")).isTrue();
    advance(1);
    assertThat(cache.isFresh("k")).isFalse();
  }

  @Test
  void aMigrationThatThrowsIsReportedAndLosesNothing() {
    store(policy());
    var broken =
        policy()
            .storageVersion(
                1,
                (from, bytes) -> {
                  throw boom;
                });
    assertThat(restored(broken).cache().contains("k")).isFalse();
    claimBooms(1);
    assertThat(disk.values()).containsExactly("old");
  }

  @Test
  void aValueThatLooksLikeAVersionMarkIsKeptWhole() {
    restored(policy()).cache().put("k", "\0ASYNCV1abcd!");
    advance(0);
    assertThat(restored(policy()).cache().get("k")).isEqualTo("\0ASYNCV1abcd!");
  }

  @Test
  void aRestoredEntryIsFreshNoLongerThanTodaysPolicyAllows() {
    store(policy().freshFor(ofHours(1)));
    Cache<String, String> cache = restored(policy()).cache();
    assertThat(cache.isFresh("k")).isTrue();
    advance(900);
    assertThat(cache.isFresh("k")).isFalse();
  }

  @Test
  void aValueThatIsTooOldShowsNowhere() {
    var policy = policy().freshFor(ofHours(1)).staleWhileRevalidate().discardAfter(ofSeconds(5));
    Source<String, String> source = restored(policy);
    source.cache().put("k", "old");
    source.cache().put("bad", "old");
    source.cache().put("unasked", "old");
    advance(4_999);
    source.run("bad");
    assertState(source, "success(bad) old");
    advance(1);
    assertState(source.of("k"), "initial");
    source.run("bad");
    advance(100);
    assertState(source, "failure(bad)");
    assertThat(restored(policy.storage(disk.open(), new TextCodec(), behind)).cache().getSize())
        .isZero();
    assertThat(disk.entries).isEmpty();
  }

  @Test
  void badOptionsAreRefusedByName() {
    assertThatThrownBy(() -> CachePolicy.builder().storageVersion(1).build())
        .hasMessage("storageVersion needs storage");
    assertThatThrownBy(() -> policy().storageVersion(-1)).hasMessageStartingWith("storageVersion");
    assertThatThrownBy(() -> policy().discardAfter(Duration.ZERO))
        .hasMessageStartingWith("discardAfter");
  }

  private enum Colour {
    RED
  }

  private enum Alert {
    RED
  }

  private Source<Object, String> byClass() {
    Source<Object, String> source =
        Source.<Object, String>builder()
            .sync(context -> context.getArgs().getClass().getSimpleName())
            .scheduler(time)
            .onUncaught(uncaught::add)
            .cache(
                CachePolicy.<Object, String>builder()
                    .storage(disk.open(), new TextCodec(), behind)
                    .build())
            .build();
    advance(0);
    return source;
  }

  @Test
  void twoEnumsWithOneConstantShareNoEntry() {
    for (List<Object> order :
        List.of(
            List.<Object>of(Colour.RED, Alert.RED, Colour.RED),
            List.<Object>of(Alert.RED, Colour.RED))) {
      Source<Object, String> source = byClass();
      for (Object key : order) {
        assertThat(source.run(key).getOutcome().getData())
            .isEqualTo(key.getClass().getSimpleName());
        advance(0);
      }
    }
  }

  /**
   * Never regenerate these files. Each was saved at time zero, and the mark makes stale what is
   * older.
   */
  @Test
  void theFixtureOfVersionsStreamsCodecKeysAndTheStaleMarkOpens(@TempDir Path copy)
      throws Exception {
    try (Stream<Path> files =
        Files.list(Path.of(getClass().getResource("/storage-v1-marks").toURI()))) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
    }
    TextCodec naming =
        new TextCodec() {
          @Override
          public String keyText(Object key) {
            return "thing";
          }
        };
    Source<Object, String> source =
        Source.<Object, String>builder().stream(context -> log.add("opened " + context.getArgs()))
            .scheduler(time)
            .onUncaught(uncaught::add)
            .cache(
                CachePolicy.<Object, String>builder()
                    .storage(new FileStorage(copy), naming, Runnable::run)
                    .storageVersion(7)
                    .build())
            .build();
    assertThat(source.run(new Object()).getOutcome().getData()).isEqualTo("by codec");
    assertThat(source.run("live").getOutcome().getData()).isEqualTo("streamed");
    assertThat(log).containsExactly("opened live");
    assertThat(source.cache().get("marked")).isEqualTo("older");
    assertThat(source.cache().isFresh("marked")).isFalse();
  }
}
