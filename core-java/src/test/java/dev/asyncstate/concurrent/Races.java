package dev.asyncstate.concurrent;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Options;
import org.jetbrains.lincheck.datastructures.StressOptions;
import org.jetbrains.lincheck.datastructures.verifier.EpsilonVerifier;

/**
 * Scenarios for Lincheck. In {@code add("run 1", "complete 1 | abort, state")} the first text sets
 * the scene, and in the second a bar separates threads. Each call names a public method of the
 * subject, with its number if it takes one. The subject's {@code validate} follows every execution.
 */
final class Races {
  private static final String ROSTER = "dev.asyncstate.internal.support.Roster";

  private final Class<?> subject;
  private final Class<?> model;
  private final List<ExecutionScenario> scenarios = new ArrayList<>();

  private Races(Class<?> subject, Class<?> model) {
    this.subject = subject;
    this.model = model;
  }

  /** Every result, and a closing call of {@code history}, must be one that the model can give. */
  static Races against(Class<?> model, Class<?> subject) {
    return new Races(subject, model);
  }

  /** The subject judges itself. */
  static Races of(Class<?> subject) {
    return new Races(subject, null);
  }

  Races add(String before, String race) {
    scenarios.add(
        new ExecutionScenario(
            calls(before),
            Arrays.stream(race.split("\\|")).map(this::calls).toList(),
            calls(model == null ? "" : "history"),
            call("validate")));
    return this;
  }

  /**
   * Adds races that deal some of the moves, each at most once, to two or three threads. The seed is
   * fixed, and a larger budget deals more.
   */
  Races addRandom(int count, String before, String... moves) {
    Random random = new Random(before.hashCode());
    for (int i = 0; i < count * Math.sqrt(Budget.FACTOR); i++) {
      List<String> deck = new ArrayList<>(List.of(moves));
      Collections.shuffle(deck, random);
      String deal = i % 3 == 2 ? "%s, %s | %s | %s" : "%s, %s | %s, %s";
      add(before, deal.formatted(deck.toArray()));
    }
    return this;
  }

  /** Lets Lincheck choose where threads switch, with the fewest switches first. */
  void modelCheck(int interleavings) {
    // A switch inside a roster, which a lock guards, would find nothing.
    check(
        new ModelCheckingOptions()
            .addGuarantee(forClasses(ROSTER, ROSTER + "$Slot").allMethods().treatAsAtomic()),
        interleavings);
  }

  /** Lets the processor choose, which also tries the real memory model. */
  void stress(int repeats) {
    check(new StressOptions(), repeats);
  }

  private void check(Options<?, ?> options, int invocations) {
    options.iterations(0);
    options.invocationsPerIteration(Budget.times(invocations));
    options.minimizeFailedScenario(false);
    if (model == null) {
      options.verifier(EpsilonVerifier.class);
    } else {
      options.verifier(StepVerifier.class);
      options.sequentialSpecification(model);
    }
    scenarios.forEach(options::addCustomScenario);
    options.check(subject);
  }

  private List<Actor> calls(String text) {
    return text.isBlank() ? List.of() : Arrays.stream(text.split(",")).map(this::call).toList();
  }

  private Actor call(String text) {
    List<String> words = List.of(text.strip().split(" "));
    List<Integer> numbers = words.stream().skip(1).map(Integer::valueOf).toList();
    for (Method method : subject.getMethods()) {
      if (method.getName().equals(words.get(0)) && method.getParameterCount() == numbers.size()) {
        return new Actor(method, numbers);
      }
    }
    throw new IllegalArgumentException(subject.getSimpleName() + " has no method for: " + text);
  }
}
