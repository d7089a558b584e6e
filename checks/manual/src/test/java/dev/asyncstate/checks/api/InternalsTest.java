package dev.asyncstate.checks.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Shows on small libraries that each rule for internal packages can fail. */
class InternalsTest {
  private static final String PART = "import dev.asyncstate.internal.a.Part; ";

  private final List<String> sources = new ArrayList<>();
  @TempDir Path scratch;

  @Test
  void publicAndInternalPackagesMayUseEachOther() throws IOException {
    write("Front", PART + "public class Front { Part part; public static class Inner {} }");
    write("internal/a/Part", "public class Part { public Part next; dev.asyncstate.Front front; }");
    JavaClasses library = compile();

    Internals.checkNoCycleOnEitherSide(library);
    assertThat(Internals.leaks(library)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "internal."})
  void aCycleOnOneSideIsFound(String side) throws IOException {
    String folder = side.replace('.', '/');
    write("Front", "public class Front {}");
    write(folder + "a/A", "public class A { dev.asyncstate." + side + "b.B b; }");
    write(folder + "b/B", "public class B { dev.asyncstate." + side + "a.A a; }");
    JavaClasses library = compile();

    assertThatThrownBy(() -> Internals.checkNoCycleOnEitherSide(library))
        .hasMessageContaining("Cycle detected");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "extends Part {}",
        "extends java.util.ArrayList<Part> {}",
        "<P extends Part> {}",
        "{ public Front(Part part) {} }",
        "{ protected Part[] parts; }",
        "{ public java.util.List<? extends Part> parts() { return null; } }",
        "{ public <P extends Part> void use() {} }",
        "{ public void use() throws Part {} }",
        "{ public interface Inner { Part part(); } }",
        "extends Hidden {} class Hidden { public Part part; }"
      })
  void anInternalTypeInAPublicSignatureIsFound(String declaration) throws IOException {
    write("internal/a/Part", "public class Part extends Exception {}");
    write("Front", PART + "public class Front " + declaration);

    assertThat(Internals.leaks(compile())).isNotEmpty();
  }

  @Test
  void aUseInsideAMethodIsFound() throws IOException {
    write("internal/a/Part", "public class Part {}");
    write("other/User", PART + "class User { Object make() { return new Part(); } }");
    JavaClasses library = compile();

    assertThatThrownBy(() -> Internals.checkUnusedBy(library)).hasMessageContaining("User.make");
  }

  @Test
  void aPackageSaysItsJobAndStaysSmall() throws IOException {
    write("internal/bare/Part", "");
    write("internal/mute/package-info", "/** */");
    write("internal/full/package-info", "/** Does one job. */");
    for (int count = 1; count < Internals.MOST_FILES; count++) {
      write("internal/full/Part" + count, "");
    }
    assertThat(Internals.untidyPackages(scratch))
        .containsExactly(
            "bare has no package-info with Javadoc", "mute has no package-info with Javadoc");

    write("internal/full/OneMore", "");
    assertThat(Internals.untidyPackages(scratch)).contains("full has 23 files");
  }

  private void write(String name, String code) throws IOException {
    String path = "dev/asyncstate/" + name;
    String inPackage = path.substring(0, path.lastIndexOf('/')).replace('/', '.');
    Path file = scratch.resolve(path + ".java");
    Files.createDirectories(file.getParent());
    Files.writeString(file, "package " + inPackage + "; " + code);
    sources.add(file.toString());
  }

  private JavaClasses compile() {
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "--release", "17"));
    arguments.addAll(sources);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    return new ClassFileImporter().importPath(scratch);
  }
}
