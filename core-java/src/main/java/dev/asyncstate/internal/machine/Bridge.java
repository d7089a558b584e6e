package dev.asyncstate.internal.machine;

import dev.asyncstate.AbortReason;
import dev.asyncstate.AbortedException;
import dev.asyncstate.AsyncState;
import dev.asyncstate.LiveState;
import dev.asyncstate.Run;
import dev.asyncstate.RunActivity;
import dev.asyncstate.RunEvent;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import dev.asyncstate.internal.data.Value;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that the internals may do with the public classes beyond their public API: make them, and
 * look inside a state or a source.
 */
public abstract class Bridge {
  private static @Nullable Bridge installed;

  public Bridge() {}

  /** Called once, as {@link AsyncState} is initialised. */
  public static void install(Bridge bridge) {
    installed = bridge;
  }

  public static Bridge get() {
    return Holder.BRIDGE;
  }

  public abstract <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> initial(
      Value<A> value, long version, long epochMillis);

  public abstract <A extends @Nullable Object, T extends @Nullable Object>
      AsyncState.Success<A, T> success(
          @Nullable A args, Value<A> value, long version, long epochMillis);

  /** The state before it is kept only if it is a Failure, or a Pending that followed one. */
  public abstract <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> pending(
      RunState<A, T> run, Value<A> value, long version, long epochMillis, AsyncState<A, T> before);

  public abstract <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> failure(
      @Nullable A args,
      @Nullable Map<String, Object> payload,
      Value<A> value,
      long version,
      long epochMillis,
      Throwable error);

  public abstract <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> aborted(
      RunState<A, T> run,
      Value<A> value,
      long version,
      long epochMillis,
      AbortReason reason,
      @Nullable String message);

  /** Returns a state of the same kind and key. */
  public abstract <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> copy(
      AsyncState<A, T> state, Value<A> value, long version, long epochMillis);

  /** Returns the settled state with this key and data. */
  public abstract <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> rekey(
      AsyncState<A, T> state, A args, @Nullable Map<String, Object> payload, Value<A> value);

  public abstract <A extends @Nullable Object> Value<A> valueOf(AsyncState<A, ?> state);

  /** Returns the payload of the state's key, or null if it has no key. */
  public abstract @Nullable Map<String, Object> payloadOf(AsyncState<?, ?> state);

  public abstract long millisOf(AsyncState<?, ?> state);

  public abstract AbortedException abortedException(AbortReason reason, @Nullable String message);

  public abstract <A extends @Nullable Object, T extends @Nullable Object> Source<A, T> source(
      Machine<A, T> machine);

  public abstract <A extends @Nullable Object, T extends @Nullable Object> Machine<A, T> machineOf(
      Source<A, T> source);

  /** Returns the state that a view or a pager stands for, or else the state itself. */
  public abstract LiveState<?> unwrap(LiveState<?> state);

  public abstract RunEvent runEvent(
      SourceKey<?, ?> key, @Nullable Object laneKey, Run<?, ?> run, Duration elapsed);

  public abstract RunActivity runActivity(int runCount, double progress);

  /** A constant, so that calls through the bridge are inlined. */
  private static final class Holder {
    static final Bridge BRIDGE = load();

    private static Bridge load() {
      var unused = AsyncState.<Object, Object>initial(null);
      return Objects.requireNonNull(installed);
    }
  }
}
