package dev.asyncstate.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Source;
import dev.asyncstate.testing.VirtualTime;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every release must open these files: never regenerate them. Each was saved at the start of 2026
 * and is fresh for an hour.
 */
class FormatVersionOneTest {
  @TempDir Path copy;
  private final VirtualTime time = new VirtualTime();
  private final List<Throwable> uncaught = new ArrayList<>();
  private Source<Object, String> source;

  @BeforeEach
  void openHalfAnHourLater() throws Exception {
    try (Stream<Path> files = Files.list(Path.of(getClass().getResource("/storage-v1").toURI()))) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
    }
    time.shiftWallClock(Duration.between(Instant.EPOCH, Instant.parse("2026-01-01T00:30:00Z")));
    source =
        Source.<Object, String>builder()
            .sync(context -> "from the producer")
            .scheduler(time)
            .onUncaught(uncaught::add)
            .cache(
                CachePolicy.<Object, String>builder()
                    .storage(new FileStorage(copy), new TextCodec(), Runnable::run)
                    .build())
            .build();
  }

  @AfterEach
  void nothingWasReported() {
    source.close();
    assertThat(uncaught).isEmpty();
  }

  private String answer(Object args) {
    return source.run(args).getOutcome().getOrThrow();
  }

  @Test
  void eachKindOfKeyFindsItsEntry() {
    Map<String, Object> unsorted = new LinkedHashMap<>();
    unsorted.put("z", 1);
    unsorted.put("a", List.of('c'));

    assertThat(answer(null)).isEqualTo("no arguments");
    assertThat(answer("../東京 🌍")).isEqualTo("text ✓");
    assertThat(answer("\"\\\n\ud800")).isEqualTo("escapes");
    assertThat(answer(42)).isEqualTo("number");
    assertThat(answer(42L)).isEqualTo("number");
    assertThat(answer(DayOfWeek.MONDAY)).isEqualTo("enum");
    assertThat(answer(new UUID(1, 2))).isEqualTo("uuid");
    assertThat(answer(List.of(LocalDate.of(2026, 1, 2), Duration.ofHours(1), ZoneId.of("UTC"))))
        .isEqualTo("times");
    assertThat(answer(Arrays.asList("a", 1.5, true, null))).isEqualTo("list");
    assertThat(answer(unsorted)).isEqualTo("map");
  }

  @Test
  void thePayloadIsPartOfTheKey() {
    source.mergePayload(Map.of("user", "u1", "tenant", 7));
    assertThat(answer(42)).isEqualTo("with a payload");

    source.mergePayload(Map.of("user", "u2"));
    assertThat(answer(42)).isEqualTo("from the producer");
  }

  @Test
  void theLifetimeIsKept() {
    time.advanceBy(Duration.ofMinutes(30).minusMillis(1));
    assertThat(source.cache().isFresh(42)).isTrue();

    time.advanceBy(Duration.ofMillis(1));
    assertThat(source.cache().isFresh(42)).isFalse();
  }
}
