package dev.asyncstate.checks.android;

import static org.assertj.core.api.Assertions.assertThat;

import com.android.tools.r8.ByteDataView;
import com.android.tools.r8.CompilationFailedException;
import com.android.tools.r8.CompilationMode;
import com.android.tools.r8.D8;
import com.android.tools.r8.D8Command;
import com.android.tools.r8.DexIndexedConsumer;
import com.android.tools.r8.DiagnosticsHandler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DexTest {
  private static final Path CHECKOUT = Path.of("../..").toAbsolutePath().normalize();

  private final Findings findings = new Findings();
  @TempDir Path scratch;

  static List<Path> libraryModules() throws IOException {
    try (Stream<Path> extensions = Files.list(CHECKOUT.resolve("extensions"))) {
      return Stream.concat(
              Stream.of(CHECKOUT.resolve("core-java"), CHECKOUT.resolve("coroutines-adapter")),
              extensions
                  .filter(module -> Files.exists(module.resolve("pom.xml")))
                  // Android lacks the JDK's HTTP server, which devtools uses.
                  .filter(module -> !module.endsWith("devtools"))
                  // It uses a JDBC driver for desktops. Android has a storage of its own.
                  .filter(module -> !module.endsWith("sqlite"))
                  .sorted())
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("libraryModules")
  void everyClassOfALibraryIsInItsDex(Path module) throws Exception {
    List<Path> built = Jars.classPath().stream().filter(path -> path.startsWith(module)).toList();
    assertThat(built)
        .as("%s as a dependency in checks/android/pom.xml, built in this run", module)
        .hasSize(1);
    Path jar = Jars.asJar(built.get(0), scratch);
    List<String> classes =
        Jars.read(jar, name -> name.endsWith(".class") && !name.endsWith("module-info.class"))
            .keySet()
            .stream()
            .map(name -> "L" + name.replaceFirst("\\.class$", ";"))
            .toList();

    Set<String> dexed = dex(jar, Api26.LEVEL);

    assertThat(findings.errors).isEmpty();
    assertThat(findings.warnings).isEmpty();
    assertThat(classes).isNotEmpty();
    assertThat(dexed).containsAll(classes);
  }

  @Test
  void aDamagedClassIsAnError() throws Exception {
    Path jar = Jars.write(scratch, Map.of("Damaged.class", new byte[] {1, 2, 3}));

    assertThat(dex(jar, Api26.LEVEL)).isEmpty();
    assertThat(findings.errors).isNotEmpty();
  }

  @Test
  void anInstructionThatTheApiLevelLacksIsNoticed() throws Exception {
    Path source = scratch.resolve("Late.java");
    Files.writeString(
        source,
        "class Late { Object f(java.lang.invoke.MethodHandle h) throws Throwable { return h.invoke(); } }");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "--release", "17", source.toString()))
        .isZero();
    Path jar = Jars.write(scratch, Jars.read(scratch, name -> name.endsWith(".class")));

    assertThat(dex(jar, Api26.LEVEL)).contains("LLate;");
    assertThat(findings.warnings).isEmpty();

    dex(jar, Api26.LEVEL - 1);
    assertThat(Stream.concat(findings.errors.stream(), findings.warnings.stream()))
        .anyMatch(finding -> finding.contains("MethodHandle"));
  }

  /** Returns the descriptors of the classes in the dex. */
  private Set<String> dex(Path jar, int apiLevel) throws IOException {
    Set<String> dexed = ConcurrentHashMap.newKeySet();
    try {
      D8.run(
          D8Command.builder(findings)
              .setMinApiLevel(apiLevel)
              .setMode(CompilationMode.RELEASE)
              .addProgramFiles(jar)
              .addLibraryResourceProvider(Api26.jdk())
              .setProgramConsumer(
                  new DexIndexedConsumer.ForwardingConsumer(null) {
                    @Override
                    public void accept(
                        int index, ByteDataView dex, Set<String> classes, DiagnosticsHandler log) {
                      dexed.addAll(classes);
                    }
                  })
              .build());
    } catch (CompilationFailedException failure) {
      findings.errors.add(failure.toString());
    }
    return dexed;
  }
}
