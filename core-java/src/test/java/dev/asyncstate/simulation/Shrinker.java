package dev.asyncstate.simulation;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Takes steps and options from a failing script for as long as it breaks the same demand. */
public final class Shrinker {
  private Shrinker() {}

  public static <S extends Shrinkable<S, O>, O> S shrink(S failing, Predicate<S> stillFails) {
    S best = failing;
    S before;
    do {
      before = best;
      for (int count = 4; count > 0; count /= 2) {
        for (int from = best.steps().size() - count; from >= 0; from--) {
          if (from + count <= best.steps().size()) {
            S shorter = best.withoutSteps(from, count);
            best = stillFails.test(shorter) ? shorter : best;
          }
        }
      }
      for (O option : best.options()) {
        S plainer = best.without(option);
        best = stillFails.test(plainer) ? plainer : best;
      }
    } while (!best.equals(before));
    return best;
  }

  /** A script of any model app. */
  public interface Shrinkable<S, O> {
    Set<O> options();

    List<?> steps();

    S without(O option);

    S withoutSteps(int from, int count);
  }
}
