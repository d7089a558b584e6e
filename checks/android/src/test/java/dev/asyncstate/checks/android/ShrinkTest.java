package dev.asyncstate.checks.android;

import static org.assertj.core.api.Assertions.assertThat;

import androidx.arch.core.internal.SafeIterableMap;
import com.android.tools.r8.CompilationFailedException;
import com.android.tools.r8.DexIndexedConsumer;
import com.android.tools.r8.OutputMode;
import com.android.tools.r8.R8;
import com.android.tools.r8.R8Command;
import com.android.tools.r8.origin.Origin;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.asyncstate.Source;
import dev.asyncstate.android.MainThread;
import dev.asyncstate.coroutines.RunScope;
import dev.asyncstate.jackson.JacksonCodec;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import kotlin.Unit;
import kotlinx.coroutines.Job;
import org.jetbrains.annotations.NotNull;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gives a small program to R8 in full mode, which finds the keep rules in the jars. */
class ShrinkTest {
  private static final String APP = "dev.asyncstate.checks.android.shrunk";
  private static final List<String> APP_RULES =
      List.of(
          "-keep class " + APP + ".AppKt { public static void main(java.lang.String[]); }",
          "-keep class " + APP + ".City { *; }",
          // This module's Compose compiler annotates the program's classes.
          "-dontwarn androidx.compose.runtime.internal.StabilityInferred",
          // The Android Gradle plugin's default rules do this for every application.
          "-keepclassmembers enum * { public static **[] values(); public static ** valueOf(java.lang.String); }");
  private static final List<Class<?>> OURS =
      List.of(Source.class, RunScope.class, JacksonCodec.class);
  private static final List<Class<?>> THEIRS =
      List.of(
          Unit.class,
          Job.class,
          NotNull.class,
          NullMarked.class,
          ObjectMapper.class,
          JsonParser.class,
          JsonProperty.class,
          Jdk8Module.class,
          JavaTimeModule.class);

  private final Findings findings = new Findings();
  @TempDir Path scratch;

  @Test
  void aShrunkProgramWorks() throws Exception {
    assertThat(shrinkAndRun(name -> true))
        .containsExactly(
            "suspend: 42",
            "unit key: null",
            "enum key: \"EUROPE\"",
            "generic value: 1767323045 [{\"name\":\"Oslo\",\"seen\":\"2026-01-02T03:04:05Z\"}]",
            "state: Initial");
  }

  @Test
  void withoutTheShippedRulesItBreaks() throws Exception {
    List<String> output = shrinkAndRun(name -> !name.startsWith("META-INF/proguard/"));

    assertThat(output)
        .contains("suspend: 42", "enum key: \"EUROPE\"")
        .anyMatch(line -> line.matches("unit key: .*stable text.*"))
        .anyMatch(line -> line.matches("generic value: .*(Exception|Error).*"))
        .contains("state: Initial");
  }

  @Test
  void aReleaseBuildMissesNoClassOnApi26() throws Exception {
    assertThat(missingOnApi26(command(name -> true))).isEmpty();
  }

  @Test
  void theFlowBridgeMissesClassesOnApi26() throws Exception {
    R8Command.Builder command =
        R8Command.builder(findings)
            .addProgramFiles(
                Jars.asJar(Jars.holding(Source.class), scratch), Jars.holding(NullMarked.class))
            .addProguardConfiguration(
                List.of("-keep class **.FlowBridge { *; }"), Origin.unknown());

    assertThat(missingOnApi26(command)).contains("java.util.concurrent.Flow$Publisher");
  }

  @Test
  void theAndroidLibraryShrinksWithItsWholeApiKept() throws Exception {
    Path library = Jars.holding(MainThread.class);
    Path shrunk = scratch.resolve("android.zip");
    Path map = scratch.resolve("mapping.txt");
    R8Command.Builder command =
        R8Command.builder(findings)
            .addProgramFiles(
                code(library),
                code(Jars.holding(Source.class)),
                code(Jars.holding(NullMarked.class)))
            .addProguardConfiguration(
                List.of("-keep public class dev.asyncstate.android.* { public *; }"),
                Origin.unknown())
            .addLibraryResourceProvider(Api26.jdk())
            .setMinApiLevel(Api26.LEVEL)
            .addClasspathFiles(Jars.holding(Job.class), Jars.holding(SafeIterableMap.class))
            .setProguardMapOutputPath(map)
            .setOutput(shrunk, OutputMode.DexIndexed);
    String compiledAgainst = Files.readString(library.resolveSibling("classpath.txt"));
    for (String entry : compiledAgainst.split(File.pathSeparator, -1)) {
      Path path = Path.of(entry);
      if (path.getFileName().toString().startsWith("android-all")) {
        command.addLibraryFiles(path);
      } else if (path.endsWith("androidx")
          || entry.matches(".*(lifecycle-common|kotlin-stdlib).*")) {
        command.addClasspathFiles(Jars.asJar(path, scratch));
      }
    }

    shrink(command);

    assertThat(findings.errors).isEmpty();
    assertThat(findings.warnings).isEmpty();
    assertThat(Jars.read(shrunk, name -> true)).containsKey("classes.dex");
    assertThat(map)
        .content()
        .contains("dev.asyncstate.android.AndroidStorage -> ")
        .doesNotContain("dev.asyncstate.testing.");
  }

  /** The classes and keep rules alone: R8 warns when two jars each have a licence file. */
  private Path code(Path jar) throws Exception {
    return Jars.write(
        scratch, Jars.read(jar, name -> name.matches("(dev|org|META-INF/proguard)/.*")));
  }

  private List<String> missingOnApi26(R8Command.Builder command) throws Exception {
    Api26 platform = new Api26();
    shrink(
        command
            // The JDK's classes refer to others that the stand-in leaves out.
            .addProguardConfiguration(List.of("-ignorewarnings"), Origin.unknown())
            .addLibraryResourceProvider(platform)
            .setMinApiLevel(Api26.LEVEL)
            .setProgramConsumer(DexIndexedConsumer.emptyConsumer()));
    // R8's own backports refer to android classes, which the stand-in does not have either.
    return findings.missingClasses(platform.getClassDescriptors()).stream()
        .filter(name -> !name.startsWith("android."))
        .toList();
  }

  private R8Command.Builder command(Predicate<String> ourFiles) throws Exception {
    String folder = APP.replace('.', '/');
    Path app =
        Jars.write(scratch, Jars.read(Jars.holding(getClass()), name -> name.startsWith(folder)));
    R8Command.Builder command =
        R8Command.builder(findings)
            .addProgramFiles(app)
            .addProguardConfiguration(APP_RULES, Origin.unknown());
    for (Class<?> type : OURS) {
      command.addProgramFiles(Jars.write(scratch, Jars.read(Jars.holding(type), ourFiles)));
    }
    for (Class<?> type : THEIRS) {
      command.addProgramFiles(Jars.holding(type));
    }
    return command;
  }

  private void shrink(R8Command.Builder command) {
    try {
      R8.run(command.build());
    } catch (CompilationFailedException failure) {
      throw new AssertionError(String.join("\n", findings.errors), failure);
    }
  }

  /** A JVM cannot run dex, so R8 writes class files here. */
  private List<String> shrinkAndRun(Predicate<String> ourFiles) throws Exception {
    Path jar = scratch.resolve("shrunk.jar");
    shrink(
        command(ourFiles)
            .addLibraryResourceProvider(Api26.jdk())
            .setOutput(jar, OutputMode.ClassFile));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(java, "-cp", jar.toString(), APP + ".AppKt", scratch.toString())
            .redirectErrorStream(true)
            .start();
    try (var output = process.inputReader()) {
      List<String> lines = output.lines().filter(line -> !line.startsWith("Picked up ")).toList();
      assertThat(process.waitFor()).as("exit code after %s", lines).isZero();
      return lines;
    }
  }
}
