package dev.asyncstate.checks.manual;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.io.TempDir;

/** The build compiles for Java 17, so these programs are launched from source. */
@EnabledForJreRange(minVersion = 21, disabledReason = "Needs JDK 21 or later")
class NewerJavaTest {
  @TempDir Path scratch;

  @Test
  void aSwitchOverTheStatesNeedsNoDefault() throws Exception {
    assertThat(launch("SwitchOverStates.java").lines())
        .containsExactly(
            "Type a name", "Loading", "Hi Ada", "Sorry: offline", "Loading", "Stopped");
  }

  @Test
  void blockingProducersRunOnVirtualThreadsAndAbortsInterruptThem() throws Exception {
    assertThat(launch("VirtualThreads.java").lines())
        .containsExactly("virtual 10000", "succeeded 5000", "aborted 5000", "interrupted 5000");
  }

  private String launch(String program) throws Exception {
    Path output = scratch.resolve("output");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-classpath",
                home(Source.class) + File.pathSeparator + home(Nullable.class),
                "src/test/java21/" + program)
            .redirectOutput(output.toFile())
            .redirectError(scratch.resolve("errors").toFile())
            .start();
    try {
      assertThat(process.waitFor(2, MINUTES)).as("%s has ended", program).isTrue();
      assertThat(process.exitValue()).as(Files.readString(scratch.resolve("errors"))).isZero();
      return Files.readString(output);
    } finally {
      process.destroyForcibly();
    }
  }

  private static Path home(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }
}
