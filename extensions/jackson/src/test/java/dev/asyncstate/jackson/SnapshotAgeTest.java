package dev.asyncstate.jackson;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Registry;
import dev.asyncstate.Snapshot;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import dev.asyncstate.storage.FileStorage;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import dev.asyncstate.testing.VirtualTime;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A value's age and staleness cross the wire. */
class SnapshotAgeTest {
  private static final SourceKey<String, String> KEY = SourceKey.of("key");
  private static final JacksonCodec<String> TEXT = JacksonCodec.of(String.class);
  private static final SnapshotJson JSON = SnapshotJson.create().with(KEY, TEXT, TEXT);

  private final VirtualTime time = new VirtualTime();
  private final Registry server = Registry.builder().build();
  private final Registry client = Registry.builder().build();
  private final Source<String, String> rendered = define(server, "server", policy());
  private final List<Exception> bad = new ArrayList<>();

  private static CachePolicy.Builder<String, String> policy() {
    return CachePolicy.<String, String>builder().freshFor(ofHours(1));
  }

  /** Its values tell who produced them, and it fails for "bad". */
  private Source<String, String> define(
      Registry registry, String who, CachePolicy.Builder<String, String> policy) {
    return registry.register(
        KEY,
        builder ->
            builder
                .scheduler(time)
                .cache(policy.build())
                .sync(
                    context -> {
                      if (context.getArgs().equals("bad")) {
                        throw new IOException("refused");
                      }
                      return who + ":" + context.getArgs();
                    }));
  }

  private Snapshot read(String text) throws IOException {
    return JSON.read(text, (key, error) -> bad.add(error));
  }

  private Source<String, String> received(String text) throws IOException {
    Source<String, String> source = define(client, "client", policy());
    client.hydrate(read(text));
    assertThat(bad).isEmpty();
    return source;
  }

  private String sent() throws IOException {
    return JSON.write(server.snapshot());
  }

  @Test
  void aValueThatWasJustProducedNeedsNeitherField() throws Exception {
    time.advanceBy(ofMinutes(1));
    rendered.run("a");

    assertThat(sent()).doesNotContain("producedAt", "stale");
    assertThat(received(sent()).load("a").get()).isEqualTo("server:a");
  }

  @Test
  void anInvalidatedValueShowsAndIsLoadedAgain() throws Exception {
    rendered.run("a");
    rendered.invalidate();

    Source<String, String> source = received(sent());

    assertThat(sent()).contains("\"stale\":true").doesNotContain("producedAt");
    assertThat(source.getState().getData()).isEqualTo("server:a");
    assertThat(source.load("a").get()).isEqualTo("client:a");
  }

  @Test
  void aHitIsAsOldAsItsValue() throws Exception {
    rendered.run("a");
    rendered.run("b");
    time.advanceBy(ofMinutes(59));
    rendered.run("a");
    String text = sent();
    time.advanceBy(ofMinutes(59));

    Source<String, String> source = received(text);

    assertThat(text).contains("\"timestamp\":3540000,\"producedAt\":0,");
    assertThat(source.getState().getDataTimestamp()).isEqualTo(Instant.EPOCH);
    assertThat(source.load("a").get()).isEqualTo("client:a");
  }

  @Test
  void aFailureIsSentWithoutThePreviousKeysData() throws IOException {
    rendered.run("a");
    time.advanceBy(ofMinutes(1));
    rendered.run("bad");

    assertThat(sent()).contains("FAILURE").doesNotContain("server:a", "producedAt");
  }

  @Test
  void aSnapshotDuringTheRestoreOfANewerEntryLoses(@TempDir Path directory) throws Exception {
    rendered.run("a");
    String older = sent();
    time.advanceBy(ofMinutes(10));
    Storage storage = new FileStorage(directory);
    storage.write(
        new StoredEntry("\"a\"", TEXT.encode("newer"), time.currentTimeMillis(), 3_600_000));
    Source<String, String> source =
        define(
            client,
            "client",
            policy().storage(storage, TEXT, task -> time.schedule(Duration.ZERO, task)));

    client.hydrate(read(older));
    time.advanceBy(Duration.ZERO);

    assertThat(source.getState().getData()).isEqualTo("newer");
    assertThat(
            TEXT.decode(
                storage.readAll(error -> bad.add(new IOException(error))).get(0).getValue()))
        .isEqualTo("newer");
    assertThat(bad).isEmpty();
  }

  @Test
  void bothFieldsAreWrittenAsTheyWereRead() throws IOException {
    String text = entryWith("\"producedAt\":400,\"stale\":true");

    Snapshot snapshot = read(text);

    assertThat(snapshot.get(KEY).getDataTimestamp()).isEqualTo(Instant.ofEpochMilli(400));
    assertThat(snapshot.isStale(KEY)).isTrue();
    assertThat(JSON.write(snapshot)).isEqualTo(text);
    assertThat(read(entryWith("\"stale\":false")).isStale(KEY)).isFalse();
  }

  @Test
  void aFieldOfTheWrongTypeCostsItsEntryAndIsNamed() throws IOException {
    for (String field : List.of("\"stale\":\"yes\"", "\"stale\":null", "\"producedAt\":1.5")) {
      assertThat(read(entryWith(field)).getStates()).isEmpty();
    }

    assertThat(bad)
        .extracting(Exception::getMessage)
        .containsExactly(
            "The field 'stale' must be true or false",
            "The field 'stale' must be true or false",
            "The field 'producedAt' must be a whole number");
  }

  private static String entryWith(String fields) {
    return "{\"format\":1,\"states\":{\"key\":{\"status\":\"SUCCESS\",\"version\":2,\"timestamp\":1000,"
        + fields
        + ",\"args\":\"a\",\"data\":\"x\"}}}";
  }
}
