package dev.asyncstate.benchmarks;

import dev.asyncstate.Source;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the benchmarks and prints a Markdown table of times, allocation and ratios. */
public final class Report {
  private final int forks;

  private Report(int forks) {
    this.forks = forks;
  }

  /**
   * Takes a regular expression for the names of the work to run, and the number of JVMs for each.
   */
  public static void main(String[] args) throws Exception {
    Pattern only = Pattern.compile(args[0]);
    Report report = new Report(Integer.parseInt(args[1]));
    System.out.printf("An idle source: %d B%n", Footprint.idleSourceBytes());
    System.out.printf(
        "Jars: core %d kB, coroutines %d kB%n%n",
        jarKilobytes(Source.class), jarKilobytes(dev.asyncstate.coroutines.RunScope.class));
    System.out.println(
        "| Work | Who | ns | In GC | B | Ours over this |\n|---|---|--:|--:|--:|--:|");
    for (Catalogue.Work work : Catalogue.ALL) {
      if (only.matcher(work.name()).find()) {
        report.compare(work);
      }
    }
    if (only.matcher("Two threads").find()) {
      report.contend("set");
      report.contend("run");
    }
    if (only.matcher("Storage").find()) {
      Storages.report();
    }
    if (only.matcher("Registry").find()) {
      Registries.report();
    }
  }

  /** By throughput, because one thread's call lasts for as long as it delivers for the other. */
  private void contend(String call) throws RunnerException {
    ChainedOptionsBuilder options =
        options(TwoThreads.class.getName() + "." + call, Mode.Throughput, Catalogue.HEAP_GIGABYTES);
    Result<?> perMicrosecond =
        new Runner(options.timeUnit(TimeUnit.MICROSECONDS).build()).runSingle().getPrimaryResult();
    System.out.printf(
        Locale.ROOT,
        "%nTwo threads, %s: %.1f ± %.1f million calls a second%n",
        call,
        perMicrosecond.getScore(),
        perMicrosecond.getScoreError());
  }

  private void compare(Catalogue.Work work) throws RunnerException, IOException {
    Catalogue.Entry first = work.entries().get(0);
    for (Catalogue.Entry entry : work.entries()) {
      RunResult result =
          new Runner(
                  options(OneThread.class.getName(), Mode.AverageTime, work.heapGigabytes())
                      .param("id", work.idOf(entry))
                      .build())
              .runSingle();
      if (entry.equals(first)) {
        print(work.name(), entry.name(), result, "");
      } else {
        print("", entry.name(), result, work.hasPeers() ? ratioInTurns(work, first, entry) : "");
      }
    }
  }

  /** Returns the median of three pairs of JVMs, and the range. */
  private static String ratioInTurns(
      Catalogue.Work work, Catalogue.Entry ours, Catalogue.Entry peer) throws IOException {
    double[] ratios = new double[3];
    List<String> options = jvmOptions(work.heapGigabytes());
    for (int i = 0; i < ratios.length; i++) {
      try (Contestant one = new Contestant(work.idOf(ours), options);
          Contestant other = new Contestant(work.idOf(peer), options)) {
        ratios[i] = one.over(other);
      }
    }
    Arrays.sort(ratios);
    return ratio(ratios[1]) + " (" + ratio(ratios[0]) + " to " + ratio(ratios[2]) + ")";
  }

  private static List<String> jvmOptions(int heapGigabytes) {
    return List.of(
        "-Xms" + heapGigabytes + "g",
        "-Xmx" + heapGigabytes + "g",
        "-XX:+UseParallelGC",
        "-XX:+AlwaysPreTouch");
  }

  static String ratio(double ratio) {
    return String.format(Locale.ROOT, "%.3g", ratio);
  }

  private ChainedOptionsBuilder options(String benchmark, Mode mode, int heapGigabytes) {
    return new OptionsBuilder()
        .include(benchmark)
        .mode(mode)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(forks)
        .jvmArgs(jvmOptions(heapGigabytes).toArray(String[]::new))
        .warmupIterations(4)
        .warmupTime(TimeValue.milliseconds(500))
        .measurementIterations(4)
        .measurementTime(TimeValue.milliseconds(500))
        .addProfiler(GCProfiler.class)
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
  }

  private static void print(String work, String who, RunResult result, String ratio) {
    double bytes =
        Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore();
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %,.1f ± %,.1f | %.0f%% | %,.0f | %s |%n",
        work,
        who,
        result.getPrimaryResult().getScore(),
        result.getPrimaryResult().getScoreError(),
        100 * shareOfGc(result),
        bytes,
        ratio);
  }

  private static double shareOfGc(RunResult result) {
    double gcNanos = 0;
    double allNanos = 0;
    for (BenchmarkResult fork : result.getBenchmarkResults()) {
      for (IterationResult iteration : fork.getIterationResults()) {
        Result<?> gc = iteration.getSecondaryResults().get("gc.time");
        gcNanos += gc == null ? 0 : gc.getScore() * 1e6;
        allNanos +=
            iteration.getPrimaryResult().getScore() * (double) iteration.getMetadata().getAllOps();
      }
    }
    return gcNanos / allNanos;
  }

  private static long jarKilobytes(Class<?> member) throws URISyntaxException {
    return new File(member.getProtectionDomain().getCodeSource().getLocation().toURI()).length()
        / 1000;
  }
}
