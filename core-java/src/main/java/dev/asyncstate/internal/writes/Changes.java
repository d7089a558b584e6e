package dev.asyncstate.internal.writes;

import dev.asyncstate.internal.data.Records;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Changes to the layers of several caches. Each cache takes its part in one transaction, and no
 * listener hears of any before all are made. Call outside any lock.
 */
final class Changes {
  private final Map<Records<?, ?>, Part> parts = new LinkedHashMap<>();
  private final List<Runnable> effects = new ArrayList<>();
  private final List<Runnable> last = new ArrayList<>(0);

  /** Adds a change that shows only together with the others of its kind. */
  void alter(Records<?, ?> records, Runnable change) {
    parts.computeIfAbsent(records, unused -> new Part()).alterations.add(change);
  }

  void add(Records<?, ?> records, Runnable change) {
    parts.computeIfAbsent(records, unused -> new Part()).others.add(change);
  }

  /** Takes the effects of a change that has been made already. */
  void addEffects(Runnable made) {
    effects.add(made);
  }

  /** Adds an effect that follows all others. A change may call this. */
  void afterwards(Runnable effect) {
    last.add(effect);
  }

  void apply() {
    parts.forEach(
        (records, part) ->
            effects.add(
                records.monitor.prepare(
                    () -> {
                      part.alterations.forEach(Runnable::run);
                      records.layers.showAltered();
                      part.others.forEach(Runnable::run);
                    })));
    effects.forEach(Runnable::run);
    last.forEach(Runnable::run);
  }

  private static final class Part {
    final List<Runnable> alterations = new ArrayList<>();
    final List<Runnable> others = new ArrayList<>();
  }
}
