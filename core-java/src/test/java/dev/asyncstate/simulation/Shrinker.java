package dev.asyncstate.simulation;

import java.util.function.Predicate;

/** Takes steps and options from a failing script for as long as it breaks the same demand. */
final class Shrinker {
  private Shrinker() {}

  static Script shrink(Script failing, Predicate<Script> stillFails) {
    Script best = failing;
    Script before;
    do {
      before = best;
      for (int count = 4; count > 0; count /= 2) {
        for (int from = best.steps().size() - count; from >= 0; from--) {
          if (from + count <= best.steps().size()) {
            Script shorter = best.withoutSteps(from, count);
            best = stillFails.test(shorter) ? shorter : best;
          }
        }
      }
      for (Option option : best.options()) {
        Script plainer = best.without(option);
        best = stillFails.test(plainer) ? plainer : best;
      }
    } while (!best.equals(before));
    return best;
  }
}
