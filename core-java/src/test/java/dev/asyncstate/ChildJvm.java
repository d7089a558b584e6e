package dev.asyncstate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a main class of the tests in a JVM of its own. */
public final class ChildJvm {
  private ChildJvm() {}

  public static ProcessBuilder command(String heap, Class<?> main, String... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-Xmx" + heap,
            "-XX:+ExitOnOutOfMemoryError",
            "-cp",
            System.getProperty("java.class.path"),
            main.getName()));
    command.addAll(List.of(args));
    return new ProcessBuilder(command).redirectErrorStream(true);
  }

  /** Returns what it printed, once it has exited with status 0. */
  public static String run(String heap, Class<?> main, String... args) throws Exception {
    Path output = Files.createTempFile("child", ".txt");
    Process child = command(heap, main, args).redirectOutput(output.toFile()).start();
    try {
      boolean exited = child.waitFor(5, TimeUnit.MINUTES);
      String printed = Files.readString(output);
      assertThat(exited).as("exited, after printing: %s", printed).isTrue();
      assertThat(child.exitValue()).as("exit status, after printing: %s", printed).isZero();
      return printed;
    } finally {
      child.destroyForcibly();
      Files.delete(output);
    }
  }
}
