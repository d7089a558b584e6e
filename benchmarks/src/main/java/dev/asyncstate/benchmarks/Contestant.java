package dev.asyncstate.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * A JVM of its own that does one entry's work in short turns. Two of them that take turns meet the
 * same drift in a shared machine's speed, which two JMH runs, minutes apart, do not.
 */
public final class Contestant implements AutoCloseable {
  private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final int TURNS = 75;
  private static final int STEPS_PER_CLOCK_READ = 200;

  private final Process process;
  private final BufferedReader answers;
  private long nanos;
  private long steps;

  Contestant(String id, List<String> jvmOptions) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmOptions);
    // As JMH's blackhole does, this keeps the compiler from merging steps.
    command.add("-XX:CompileCommand=quiet");
    command.add("-XX:CompileCommand=dontinline," + Contestant.class.getName() + "::step");
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), Contestant.class.getName(), id));
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    answers = process.inputReader(UTF_8);
  }

  /** Returns the time of this one's step over the other's, after as long a warm-up. */
  double over(Contestant other) throws IOException {
    alternateWith(other);
    alternateWith(other);
    return ((double) nanos / steps) / ((double) other.nanos / other.steps);
  }

  private void alternateWith(Contestant other) throws IOException {
    nanos = steps = other.nanos = other.steps = 0;
    for (int turn = 0; turn < TURNS; turn++) {
      takeTurn();
      other.takeTurn();
    }
  }

  private void takeTurn() throws IOException {
    process.getOutputStream().write(0);
    process.getOutputStream().flush();
    String answer = answers.readLine();
    if (answer == null) {
      throw new IOException("A benchmark's JVM ended early; its error is above");
    }
    int space = answer.indexOf(' ');
    nanos += Long.parseLong(answer.substring(0, space));
    steps += Long.parseLong(answer.substring(space + 1));
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }

  /** Takes an entry's id. Works one turn for each byte of input, and prints its time and steps. */
  public static void main(String[] args) throws IOException {
    Workload workload = Catalogue.create(args[0]);
    while (System.in.read() >= 0) {
      long start = System.nanoTime();
      long done = 0;
      long took;
      do {
        for (int i = 0; i < STEPS_PER_CLOCK_READ; i++) {
          step(workload);
        }
        done += STEPS_PER_CLOCK_READ;
        took = System.nanoTime() - start;
      } while (took < TURN_NANOS);
      System.out.println(took + " " + done);
    }
  }

  private static void step(Workload workload) {
    workload.step();
  }
}
