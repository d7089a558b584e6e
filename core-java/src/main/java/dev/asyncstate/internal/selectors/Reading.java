package dev.asyncstate.internal.selectors;

import dev.asyncstate.LiveState;
import dev.asyncstate.Selectors;
import dev.asyncstate.Source;
import dev.asyncstate.internal.delivery.Clearable;
import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Deferred;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One computation of a selector. It reads through other selectors down to the <em>roots</em>
 * (sources and signals), and sees each root in one state, so its result never mixes two moments.
 */
final class Reading implements Selectors.Reader {
  private static final int MAX_DEPTH = 1_000;

  private final int depth;

  /** The state that each root is taken to have, shared with the readings nested in this one. */
  private final Map<LiveState<?>, @Nullable Object> moment;

  /** The roots that this reading depends on. */
  final Map<LiveState<?>, @Nullable Object> used = new HashMap<>(2);

  Reading(Map<LiveState<?>, @Nullable Object> moment) {
    this(moment, 0);
  }

  private Reading(Map<LiveState<?>, @Nullable Object> moment, int depth) {
    this.moment = moment;
    this.depth = depth;
  }

  Reading nested() {
    if (depth == MAX_DEPTH) {
      throw new TooDeep();
    }
    return new Reading(moment, depth + 1);
  }

  @Override
  public <V extends @Nullable Object> V read(LiveState<V> state) {
    LiveState<?> behind = Bridge.get().unwrap(Check.notNull(state, "state"));
    if (behind != state) {
      return Deferred.<V>cast(read(behind));
    }
    if (state instanceof Derived<V> derived) {
      Derived.Result<V> result = derived.evaluate(this);
      used.putAll(result.inputs);
      return result.get();
    }
    Object value = stateOf(state);
    used.put(state, value);
    return Deferred.<V>cast(value);
  }

  /** Returns how often the roots have been cleared, in all. */
  static long clearCount(Set<LiveState<?>> roots) {
    long count = 0;
    for (LiveState<?> root : roots) {
      Object behind = root instanceof Source<?, ?> source ? Bridge.get().machineOf(source) : root;
      count += behind instanceof Clearable clearable ? clearable.clearCount() : 0;
    }
    return count;
  }

  /** Returns whether every root still has the state that it had in an earlier reading. */
  boolean agreesWith(Map<LiveState<?>, @Nullable Object> earlier) {
    for (Map.Entry<LiveState<?>, @Nullable Object> input : earlier.entrySet()) {
      if (stateOf(input.getKey()) != input.getValue()) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Object stateOf(LiveState<?> root) {
    if (!moment.containsKey(root)) {
      moment.put(root, root.getState());
    }
    return moment.get(root);
  }

  /** Returns where errors go: to the handler of a source that was read, if there is one. */
  Environment environment() {
    for (LiveState<?> root : used.keySet()) {
      if (root instanceof Source<?, ?> source) {
        return Bridge.get().machineOf(source).options.environment;
      }
    }
    return Environment.DEFAULT;
  }

  static final class TooDeep extends IllegalStateException {
    private static final long serialVersionUID = 1;

    TooDeep() {
      super("Selectors read each other over " + MAX_DEPTH + " deep, or in a circle");
    }
  }
}
