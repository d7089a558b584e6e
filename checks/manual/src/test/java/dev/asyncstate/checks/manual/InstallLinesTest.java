package dev.asyncstate.checks.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ties the manual's install lines to the consumer builds, which use them. */
class InstallLinesTest {
  @Test
  void theMavenLinesAreThoseOfTheJavaConsumer() throws IOException {
    String consumer = read("checks/consumers/src/it/java-consumer/pom.xml");

    assertThat(consumer.replace("@project.version@", version()))
        .containsIgnoringWhitespaces(matches("(?s)```xml(.*?)```", read("README.md")).get(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/android.md"})
  void theGradleLinesNameArtifactsOfThisVersion(String page) throws IOException {
    String version = version();
    List<String> published =
        matches("<artifactId>(asyncstate-.*)</artifactId>", read("pom.xml")).stream()
            .map(artifact -> artifact + ":" + version)
            .toList();

    assertThat(matches("\"dev\\.asyncstate:(.*?)\"", read(page)))
        .isNotEmpty()
        .isSubsetOf(published);
  }

  private static String version() throws IOException {
    return matches("<version>(.*)</version>", read("pom.xml")).get(0);
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static String read(String file) throws IOException {
    return Files.readString(Path.of("../..", file));
  }
}
