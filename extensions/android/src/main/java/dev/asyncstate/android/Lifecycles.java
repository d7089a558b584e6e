package dev.asyncstate.android;

import androidx.lifecycle.Lifecycle;
import androidx.lifecycle.LifecycleOwner;
import androidx.lifecycle.LiveData;
import dev.asyncstate.AsyncState;
import dev.asyncstate.LiveState;
import dev.asyncstate.Mutation;
import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Follows states and outcomes only while a screen is started. */
public final class Lifecycles {
  private Lifecycles() {}

  /**
   * Returns a view that subscribes to the state only while it has an active observer. Its value is
   * unset until then, and stands still while it has none.
   */
  public static <S extends @Nullable Object> LiveData<S> asLiveData(LiveState<S> state) {
    return new StateLiveData<S>(Objects.requireNonNull(state, "state must not be null"));
  }

  /**
   * Like {@link Source#handleOutcomes}, on the main thread and only while the owner is started.
   * From the first start on, other outcomes wait for the next started owner with this name. Call it
   * on the main thread. It ends when the owner is destroyed.
   */
  public static <A extends @Nullable Object, T extends @Nullable Object>
      Subscription handleOutcomes(
          LifecycleOwner owner,
          Source<A, T> source,
          String name,
          Consumer<? super AsyncState<A, T>> handler) {
    MainThread.require("handleOutcomes");
    Objects.requireNonNull(source, "source must not be null");
    Objects.requireNonNull(name, "name must not be null");
    Objects.requireNonNull(handler, "handler must not be null");
    return whileStarted(owner, () -> source.handleOutcomes(name, MainThread.executor(), handler));
  }

  /** The same for each send of a mutation. See {@link Mutation#handleOutcomes}. */
  public static <A extends @Nullable Object, R extends @Nullable Object>
      Subscription handleOutcomes(
          LifecycleOwner owner,
          Mutation<A, R> mutation,
          String name,
          Consumer<? super AsyncState<A, R>> handler) {
    MainThread.require("handleOutcomes");
    Objects.requireNonNull(mutation, "mutation must not be null");
    Objects.requireNonNull(name, "name must not be null");
    Objects.requireNonNull(handler, "handler must not be null");
    return whileStarted(owner, () -> mutation.handleOutcomes(name, MainThread.executor(), handler));
  }

  /**
   * Subscribes at each start of the owner, and closes that subscription at each stop. Call it on
   * the main thread. It ends when the owner is destroyed or the result is closed, which from
   * another thread is posted to the main one.
   */
  public static Subscription whileStarted(
      LifecycleOwner owner, Supplier<? extends Subscription> subscribe) {
    MainThread.require("whileStarted");
    Objects.requireNonNull(subscribe, "subscribe must not be null");
    return Gate.open(owner, Lifecycle.State.STARTED, subscribe);
  }
}
