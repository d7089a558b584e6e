package dev.asyncstate;

import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The settled states of some sources, with their arguments. Immutable. See {@link
 * Registry#snapshot()}.
 */
public final class Snapshot {
  private static final Snapshot EMPTY = new Snapshot(new LinkedHashMap<>());

  private final Map<SourceKey<?, ?>, AsyncState<?, ?>> states;

  Snapshot(Map<SourceKey<?, ?>, AsyncState<?, ?>> states) {
    this.states = Collections.unmodifiableMap(states);
  }

  /** Returns the snapshot with no states, from which a decoder builds one. */
  public static Snapshot empty() {
    return EMPTY;
  }

  /**
   * Returns a copy that holds the state under the key, with this version and timestamp.
   *
   * @throws IllegalArgumentException if the state is not settled
   */
  public <A extends @Nullable Object, T extends @Nullable Object> Snapshot with(
      SourceKey<A, T> key, AsyncState<A, T> state, long version, Instant timestamp) {
    if (!Check.notNull(state, "state").isSettled()) {
      throw new IllegalArgumentException(
          "A snapshot holds settled states, but '" + key + "' is " + state.getStatus());
    }
    Map<SourceKey<?, ?>, AsyncState<?, ?>> copy = new LinkedHashMap<>(states);
    copy.put(
        Check.notNull(key, "key"),
        state.<T>copy(
            state.rawData, version, Check.notNull(timestamp, "timestamp").toEpochMilli()));
    return new Snapshot(copy);
  }

  /** Returns the states by key. */
  public Map<SourceKey<?, ?>, AsyncState<?, ?>> getStates() {
    return states;
  }

  /** Returns the key's state, or null if there is none. */
  @SuppressWarnings("unchecked") // Each key is paired with a state of its types.
  public <A extends @Nullable Object, T extends @Nullable Object> @Nullable AsyncState<A, T> get(
      SourceKey<A, T> key) {
    return (AsyncState<A, T>) states.get(key);
  }

  /** Returns the part that meets the condition. */
  public Snapshot filter(BiPredicate<? super SourceKey<?, ?>, ? super AsyncState<?, ?>> condition) {
    Map<SourceKey<?, ?>, AsyncState<?, ?>> kept = new LinkedHashMap<>(states);
    kept.entrySet().removeIf(entry -> !condition.test(entry.getKey(), entry.getValue()));
    return new Snapshot(kept);
  }

  /**
   * Returns what has changed since an earlier snapshot of the same registry, to send as an
   * increment.
   */
  public Snapshot since(Snapshot earlier) {
    return filter(
        (key, state) -> {
          AsyncState<?, ?> sent = earlier.states.get(key);
          return sent == null
              || sent.version != state.version
              || sent.epochMillis != state.epochMillis;
        });
  }

  @Override
  public String toString() {
    return "Snapshot" + states;
  }
}
