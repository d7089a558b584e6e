package dev.asyncstate;

import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunState;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The public classes' side of the {@link Bridge}. */
final class Access extends Bridge {
  @Override
  public <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> initial(
      Value<A> value, long version, long epochMillis) {
    return new AsyncState.Initial<>(value, version, epochMillis);
  }

  @Override
  public <A extends @Nullable Object, T extends @Nullable Object> AsyncState.Success<A, T> success(
      @Nullable A args, Value<A> value, long version, long epochMillis) {
    return new AsyncState.Success<>(args, value, version, epochMillis);
  }

  @Override
  public <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> pending(
      RunState<A, T> run, Value<A> value, long version, long epochMillis, AsyncState<A, T> before) {
    AsyncState.Failure<A, ?> failure = null;
    if (run.lastError != null) {
      failure =
          new AsyncState.Failure<A, T>(
              run.getArgs(), run.payload, value, version, epochMillis, run.lastError);
    } else if (before instanceof AsyncState.Failure<A, T> failed) {
      failure = failed;
    } else if (before instanceof AsyncState.Pending<A, T> pending) {
      failure = pending.lastFailure;
    }
    return new AsyncState.Pending<>(
        run.getArgs(),
        run.payload,
        value,
        version,
        epochMillis,
        run.kind.isRefresh(),
        run.shownAttempt,
        run.progress,
        failure);
  }

  @Override
  public <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> failure(
      @Nullable A args,
      @Nullable Map<String, Object> payload,
      Value<A> value,
      long version,
      long epochMillis,
      Throwable error) {
    return new AsyncState.Failure<>(args, payload, value, version, epochMillis, error);
  }

  @Override
  public <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> aborted(
      RunState<A, T> run,
      Value<A> value,
      long version,
      long epochMillis,
      AbortReason reason,
      @Nullable String message) {
    return new AsyncState.Aborted<>(
        run.getArgs(), run.payload, value, version, epochMillis, reason, message);
  }

  @Override
  public <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> copy(
      AsyncState<A, T> state, Value<A> value, long version, long epochMillis) {
    return state.<T>copy(state.args, state.payload, value, version, epochMillis);
  }

  @Override
  public <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> rekey(
      AsyncState<A, T> state, A args, @Nullable Map<String, Object> payload, Value<A> value) {
    return state.<T>copy(args, payload, value, state.version, state.epochMillis);
  }

  @Override
  public <A extends @Nullable Object> Value<A> valueOf(AsyncState<A, ?> state) {
    return state.value;
  }

  @Override
  public @Nullable Map<String, Object> payloadOf(AsyncState<?, ?> state) {
    return state.payload;
  }

  @Override
  public long millisOf(AsyncState<?, ?> state) {
    return state.epochMillis;
  }

  @Override
  public AbortedException abortedException(AbortReason reason, @Nullable String message) {
    return new AbortedException(reason, message);
  }

  @Override
  public <A extends @Nullable Object, T extends @Nullable Object> Source<A, T> source(
      Machine<A, T> machine) {
    return new Source<>(machine);
  }

  @Override
  public <A extends @Nullable Object, T extends @Nullable Object> Machine<A, T> machineOf(
      Source<A, T> source) {
    return source.machine;
  }

  @Override
  public LiveState<?> unwrap(LiveState<?> state) {
    if (state instanceof Mutation<?, ?> mutation) {
      return mutation.source;
    }
    if (state instanceof SourceView<?> view) {
      return view.part;
    }
    if (state instanceof PlaceholderView<?, ?> view) {
      return view.states;
    }
    return state instanceof Pager<?> pager ? pager.view : state;
  }

  @Override
  public RunEvent runEvent(
      SourceKey<?, ?> key, @Nullable Object laneKey, Run<?, ?> run, Duration elapsed) {
    return new RunEvent(key, laneKey, run, elapsed);
  }

  @Override
  public RunActivity runActivity(int runCount, double progress) {
    return new RunActivity(runCount, progress);
  }
}
