package dev.asyncstate;

import dev.asyncstate.AsyncState.Aborted;
import dev.asyncstate.AsyncState.Failure;
import dev.asyncstate.AsyncState.Initial;
import dev.asyncstate.AsyncState.Pending;
import dev.asyncstate.AsyncState.Success;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.selectors.Derived;
import dev.asyncstate.internal.support.Check;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Derives read-only states from several others. For one, see {@link LiveState#select}.
 *
 * <p>A selector subscribes to what it reads only while it has subscribers itself, and tells them
 * only when its result changes. It sees one state of each source per computation, however many
 * views and selectors lie between them. Its function must be pure; what that throws is reported as
 * uncaught, and the last result stands.
 */
public final class Selectors {
  private Selectors() {}

  /**
   * Derives a state from whatever the function reads, which may differ from one time to the next.
   */
  public static <S extends @Nullable Object> LiveState<S> derive(
      Function<? super Reader, ? extends S> function) {
    return Selectors.<S>derive(function, Objects::equals);
  }

  /** Like {@link #derive(Function)}, with a test of whether two results are the same. */
  public static <S extends @Nullable Object> LiveState<S> derive(
      Function<? super Reader, ? extends S> function, BiPredicate<? super S, ? super S> same) {
    return new Derived<S>(Check.notNull(function, "selector"), Check.notNull(same, "equality"));
  }

  /**
   * Joins states. The result is Failure if any is, Success if all are, and otherwise Pending,
   * Aborted or Initial, in that order. It has data when all of them do.
   */
  public static <T extends @Nullable Object> LiveState<AsyncState<@Nullable Void, List<T>>> all(
      List<? extends LiveState<? extends AsyncState<?, ? extends T>>> sources) {
    List<LiveState<? extends AsyncState<?, ? extends T>>> fixed =
        new ArrayList<>(Check.notNull(sources, "sources"));
    fixed.forEach(source -> Check.notNull(source, "A source of all"));
    return Selectors.<AsyncState<@Nullable Void, List<T>>>derive(
        reader -> {
          List<AsyncState<?, ?>> states = new ArrayList<>();
          fixed.forEach(source -> states.add(reader.read(source)));
          return Selectors.<T>join(states);
        },
        Selectors::looksTheSame);
  }

  /**
   * Like {@link #all(List)} for two sources of different types, whose data the function combines.
   */
  @SuppressWarnings("unchecked") // The list holds the first's data, then the second's.
  public static <T extends @Nullable Object, U extends @Nullable Object, R extends @Nullable Object>
      LiveState<AsyncState<@Nullable Void, R>> all(
          LiveState<? extends AsyncState<?, T>> first,
          LiveState<? extends AsyncState<?, U>> second,
          BiFunction<? super T, ? super U, ? extends R> combine) {
    Check.notNull(combine, "combine");
    List<LiveState<? extends AsyncState<?, ?>>> both = Arrays.asList(first, second);
    return Selectors.<@Nullable Object>all(both)
        .<AsyncState<@Nullable Void, R>>select(
            state -> state.<R>map(data -> combine.apply((T) data.get(0), (U) data.get(1))),
            Selectors::looksTheSame);
  }

  private static boolean looksTheSame(AsyncState<?, ?> one, AsyncState<?, ?> other) {
    return one.getStatus() == other.getStatus()
        && one.isPreviousData() == other.isPreviousData()
        && Objects.equals(one.getError(), other.getError())
        && Objects.equals(one.getData(), other.getData());
  }

  private static <T extends @Nullable Object> AsyncState<@Nullable Void, List<T>> join(
      List<AsyncState<?, ?>> states) {
    List<@Nullable Object> values = new ArrayList<>();
    states.forEach(state -> values.add(state.getData()));
    boolean complete =
        states.stream().allMatch(state -> state.isSuccess() || state.getData() != null);
    Object list = complete ? Collections.unmodifiableList(values) : null;
    // The whole is as old as its oldest part.
    long producedAt =
        states.stream().mapToLong(state -> state.value.producedAtMillis).min().orElse(Value.NEVER);
    Value<@Nullable Void> data =
        Value.<@Nullable Void>joined(
            list,
            complete ? producedAt : Value.NEVER,
            complete && states.stream().anyMatch(AsyncState::isPreviousData));
    long version = states.stream().mapToLong(AsyncState::getVersion).sum();
    long time = states.stream().mapToLong(state -> state.epochMillis).max().orElse(0);
    for (AsyncState<?, ?> state : states) {
      if (state instanceof Failure<?, ?> failure) {
        return new Failure<@Nullable Void, List<T>>(
            null, null, data, version, time, failure.getError());
      }
    }
    if (states.stream().anyMatch(AsyncState::isPending)) {
      return new Pending<@Nullable Void, List<T>>(null, data, version, time);
    }
    for (AsyncState<?, ?> state : states) {
      if (state instanceof Aborted<?, ?> aborted) {
        return new Aborted<@Nullable Void, List<T>>(
            null, null, data, version, time, aborted.getReason(), aborted.getMessage());
      }
    }
    return states.stream().allMatch(AsyncState::isSuccess)
        ? new Success<@Nullable Void, List<T>>(null, data, version, time)
        : new Initial<@Nullable Void, List<T>>(data, version, time);
  }

  /**
   * How a selector's function reads, and so comes to depend on, other states. Valid only during
   * that call.
   */
  public interface Reader {
    /** Returns the state's value for this computation. */
    <V extends @Nullable Object> V read(LiveState<V> state);
  }
}
