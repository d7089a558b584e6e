package dev.asyncstate.jackson;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Snapshot;
import dev.asyncstate.SourceKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SnapshotJsonTest {
  private static final SourceKey<Integer, String> A = SourceKey.of("a");
  private static final SourceKey<Integer, String> B = SourceKey.of("b");
  private static final SourceKey<Integer, String> C = SourceKey.of("c");
  private static final JacksonCodec<Integer> INT = JacksonCodec.of(Integer.class);
  private static final JacksonCodec<String> TEXT = JacksonCodec.of(String.class);
  private static final SnapshotJson JSON =
      SnapshotJson.create().with(A, INT, TEXT).with(B, INT, TEXT).with(C, INT, TEXT);

  private final List<String> bad = new ArrayList<>();

  private Snapshot read(String text) throws IOException {
    return JSON.read(text, (key, error) -> bad.add(key.getName()));
  }

  private static Snapshot of(AsyncState<Integer, String> state) {
    return Snapshot.empty().with(A, state, 1, Instant.EPOCH);
  }

  private static String fixture() throws IOException {
    return Files.readString(Path.of("src/test/resources/snapshot-format-1.json"));
  }

  @Test
  void theFirstFormatOpensAndIsWrittenAlike() throws IOException {
    Snapshot snapshot = read(fixture());

    assertThat(snapshot.get(A).getData()).isEqualTo("<b>");
    assertThat(snapshot.get(B).getError()).hasMessage("Try later");
    assertThat(snapshot.get(C).isAborted()).isTrue();
    assertThat(JSON.describingErrors(Throwable::getMessage).write(snapshot))
        .isEqualTo(fixture().replaceAll("\\R", ""));
  }

  @Test
  void everyCharacterSurvivesAndNoneCanEndAScriptElement() throws IOException {
    StringBuilder all = new StringBuilder("</script><!--\\<");
    for (int c = Character.MAX_VALUE; c >= 0; c--) {
      all.append((char) c);
    }
    String text = JSON.write(of(AsyncState.success(1, all.toString())));

    assertThat(text).matches("[ -~&&[^<>&]]*");
    assertThat(read(text).get(A).getData()).isEqualTo(all.toString());
  }

  @Test
  void errorsAndUnlistedKeysStayWithTheWriter() throws IOException {
    Snapshot snapshot =
        of(AsyncState.failure(1, null, new IOException("secret")))
            .with(SourceKey.of("other"), AsyncState.success(1, "secret"), 1, Instant.EPOCH);

    assertThat(JSON.write(snapshot)).contains("FAILURE").doesNotContain("secret", "Exception");
  }

  @Test
  void aBadEntryCostsOnlyItselfAndAnUnknownKeyNothing() throws IOException {
    String text = fixture().replace("\"args\":7", "\"args\":{}").replace("\"c\"", "\"z\"");

    assertThat(read(text).getStates()).containsOnlyKeys(B);
    assertThat(read(fixture().replace("FAILURE", "PENDING")).getStates()).containsOnlyKeys(A, C);
    assertThat(bad).containsExactly("a", "b");
  }

  @Test
  void refusalsNameTheirCause() {
    assertThatThrownBy(() -> read("{\"format\":2}")).hasMessageContaining("format 2");
    assertThatThrownBy(() -> read("{}")).hasMessageContaining("'format'");
    assertThatThrownBy(() -> read("null")).hasMessageContaining("JSON object");
    assertThatThrownBy(() -> read("{\"x\":" + "[".repeat(200))).hasMessageContaining("depth");
    assertThatThrownBy(() -> read(" ".repeat(16_000_001))).hasMessageContaining("limit");
    assertThatThrownBy(() -> JSON.write(of(AsyncState.success(1, "<".repeat(3_000_000)))))
        .hasMessageContaining("limit");
    assertThatThrownBy(() -> JSON.with(A, INT, TEXT)).hasMessageContaining("'a'");
  }
}
