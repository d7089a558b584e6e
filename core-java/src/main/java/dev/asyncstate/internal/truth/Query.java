package dev.asyncstate.internal.truth;

import dev.asyncstate.AbortReason;
import dev.asyncstate.SourceOfTruth;
import dev.asyncstate.StreamContext;
import dev.asyncstate.internal.attempts.Attempt;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.machine.ForwardingCall;
import dev.asyncstate.internal.machine.RunState;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One opening of the user's query. Acts under the lock. */
final class Query<A extends @Nullable Object, T extends @Nullable Object>
    extends ForwardingCall<A, T> {
  private final Consumer<Value<A>> onResult;
  private final Consumer<Throwable> onFailure;

  /** A result whose data is null says that the truth has no value. */
  @SuppressWarnings("unchecked") // A null that it emits is never taken for a T.
  Query(
      SourceOfTruth<A, T> store,
      RunState<A, T> key,
      Consumer<Value<A>> onResult,
      Consumer<Throwable> onFailure) {
    super(key);
    this.onResult = onResult;
    this.onFailure = onFailure;
    inner =
        Attempt.<A, T>stage(
                context ->
                    store.watch((StreamContext<A, @Nullable T>) (StreamContext<A, ?>) context))
            .start(this);
  }

  void close() {
    cancel(AbortReason.SUPERSEDED);
  }

  @Override
  public Value<A> basis(@Nullable Value<A> last) {
    return last == null ? Value.<A>none() : last;
  }

  @Override
  public void onValue(Value<A> value, boolean last) {
    onResult.accept(value);
  }

  @Override
  public void onProgress(int attempt, @Nullable Double fraction, @Nullable Throwable lastError) {}

  /** A query that reads once has nothing more to say until it is opened again. */
  @Override
  public void onComplete() {}

  @Override
  public void onShownError(Throwable error) {
    onError(error);
  }

  @Override
  public void onDecline() {
    onError(new IllegalStateException("The query of the source of truth aborted itself"));
  }

  @Override
  public void onError(Throwable error) {
    close();
    onFailure.accept(error);
  }
}
