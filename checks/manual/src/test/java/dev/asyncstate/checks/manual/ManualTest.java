package dev.asyncstate.checks.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
  private static final Path CHECKOUT = Path.of("../..").toAbsolutePath().normalize();

  @TempDir Path scratch;

  @BeforeAll
  static void runsFromItsOwnModule() {
    assertThat(CHECKOUT.resolve("checks/manual/pom.xml")).exists();
  }

  @Test
  void everyExampleIsCompiled() throws IOException {
    assertThat(new Manual(CHECKOUT).uncompiledExamples())
        .as("examples found in no source file of checks/, samples/ or extensions/")
        .isEmpty();
  }

  @Test
  void everyRelativeLinkResolves() throws IOException {
    assertThat(new Manual(CHECKOUT).brokenLinks()).as("links to missing files").isEmpty();
  }

  @Test
  void anExampleMayDifferInLayoutAndImports() throws IOException {
    write("samples/a/src/test/java/A.java", "int n =\n    list\n        .size();");
    write("README.md", "```java\nimport a.B;\n\nint n = list.size();\n```\n```kts\nother()\n```");

    assertThat(new Manual(scratch).uncompiledExamples()).isEmpty();
  }

  @Test
  void aDriftedExampleIsNamedByPageAndLine() throws IOException {
    write("extensions/a/src/main/kotlin/A.kt", "val n = 1");
    write("samples/a/src/test/resources/B.kt", "val n = 2");
    write("README.md", "# Title\n\n```java\nval n = 1\n```");
    write("docs/a.md", "```kotlin\nval n = 1\n```\n- item\n  ```kotlin\n  val n = 2\n  ```");

    assertThat(new Manual(scratch).uncompiledExamples())
        .containsExactlyInAnyOrder("README.md:3", "docs/a.md:5");
  }

  @Test
  void aBrokenLinkIsNamedByPageAndLine() throws IOException {
    write("README.md", "[a](docs/a.md#top) [b](https://example.org) [c](#c)\n[d](docs/d.md)");
    write("docs/a.md", "[up](../README.md) `[code](none)` ![e](e.png)");

    assertThat(new Manual(scratch).brokenLinks())
        .containsExactly("README.md:2 docs/d.md", "docs/a.md:1 e.png");
  }

  private void write(String name, String text) throws IOException {
    Path file = scratch.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }
}
