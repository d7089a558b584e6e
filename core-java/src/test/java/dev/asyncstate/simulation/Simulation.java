package dev.asyncstate.simulation;

import java.util.EnumMap;
import java.util.Map;

/**
 * Plays an app against a model server and disk, once for each seed. {@code -Dsimulation.seeds=N}
 * plays the first N, and {@code -Dsimulation.seed=S} that one alone.
 */
public final class Simulation {
  static final int DEFAULT_SEEDS = 5_000;

  final Coverage coverage = new Coverage();
  private final Map<Demand, Failures> failures = new EnumMap<>(Demand.class);
  private long played;

  private Simulation() {}

  /** Prints the report and how often each thing applied. Exits with 1 if a demand was broken. */
  public static void main(String[] args) {
    Simulation simulation = playAsConfigured();
    System.out.println(simulation.coverage.totals());
    System.out.println(simulation.report());
    System.exit(simulation.passed() ? 0 : 1);
  }

  static Simulation playAsConfigured() {
    Long only = Long.getLong("simulation.seed");
    return only == null ? play(0, Long.getLong("simulation.seeds", DEFAULT_SEEDS)) : play(only, 1);
  }

  static Simulation play(long firstSeed, long seeds) {
    Simulation simulation = new Simulation();
    for (long seed = firstSeed; seed < firstSeed + seeds; seed++) {
      Demand broken = Play.run(Script.of(seed), simulation.coverage, null);
      if (broken != null) {
        simulation.failures.merge(broken, new Failures(seed, 1), Failures::plus);
      }
      simulation.played++;
    }
    return simulation;
  }

  boolean passed() {
    return failures.isEmpty();
  }

  /** For each broken demand: how many seeds broke it first, and the first of them, shrunk. */
  String report() {
    long failed = failures.values().stream().mapToLong(Failures::count).sum();
    StringBuilder report = new StringBuilder(failed + " of " + played + " seeds failed\n");
    failures.forEach(
        (demand, found) ->
            report
                .append("\n" + demand + " in " + found.count + " seeds: " + demand.text + "\n")
                .append(story(found.firstSeed, demand)));
    return report.toString();
  }

  private static String story(long seed, Demand demand) {
    Coverage ignored = new Coverage();
    Script shrunk =
        Shrinker.shrink(Script.of(seed), script -> Play.run(script, ignored, null) == demand);
    Timeline timeline = new Timeline();
    Play.run(shrunk, ignored, timeline);
    return "-Dsimulation.seed=" + seed + ", shrunk, with " + shrunk.options() + "\n" + timeline;
  }

  private record Failures(long firstSeed, long count) {
    Failures plus(Failures later) {
      return new Failures(firstSeed, count + later.count);
    }
  }
}
