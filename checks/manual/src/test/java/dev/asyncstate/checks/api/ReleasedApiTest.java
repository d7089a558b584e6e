package dev.asyncstate.checks.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReleasedApiTest {
  private static final String RELEASED =
      """
      final class a.Door
        void close()
        void open(Key?)

      interface a.Lid
        void close()

      interface a.Marker

      file a.DoorsKt
        @Composable fun Door.show(): Unit
      """;

  private final Baseline baseline = new Baseline(RELEASED);

  /** The libraries are named, so that a lost baseline fails and a newer library needs none. */
  @ParameterizedTest
  @EnumSource(
      names = {"CORE", "COROUTINES", "COMPOSE", "JACKSON", "MATCH", "QUERY_STRING", "DEVTOOLS"})
  void everyReleasedLineIsStillOffered(Artifact artifact) throws IOException {
    String released = Files.readString(artifact.baseline("0.1.0"));
    assertThat(released).contains(artifact.rootPackage);

    assertThat(new Baseline(released).missingFrom(artifact.api()))
        .as("Released API that went or changed. Keep it, and add or deprecate instead")
        .isEmpty();
  }

  @Test
  void aRemovedMemberIsFoundThoughAnotherTypeHasTheSameLine() {
    assertThat(baseline.missingFrom(RELEASED.replace("a.Door\n  void close()", "a.Door")))
        .containsExactly("final class a.Door | void close()");
  }

  @Test
  void aChangedMemberIsFound() {
    assertThat(baseline.missingFrom(RELEASED.replace("Key?", "Key")))
        .containsExactly("final class a.Door | void open(Key?)");
  }

  @Test
  void aChangedHeaderIsFound() {
    assertThat(baseline.missingFrom(RELEASED.replace("interface a.Lid", "sealed interface a.Lid")))
        .contains("interface a.Lid");
  }

  @Test
  void aRemovedTypeIsFoundThoughItHadNoMembers() {
    assertThat(baseline.missingFrom(RELEASED.replace("interface a.Marker\n", "")))
        .containsExactly("interface a.Marker");
  }

  @Test
  void membersAndTypesMayBeAdded() {
    String grown =
        RELEASED.replace("  void open", "  void lock()\n  void open") + "\nclass a.Key\n";

    assertThat(baseline.missingFrom(grown)).isEmpty();
  }

  @Test
  void aMemberMayBeDeprecated() {
    assertThat(baseline.missingFrom(RELEASED.replace(" fun ", " @Deprecated fun "))).isEmpty();
  }
}
