package dev.asyncstate;

import dev.asyncstate.internal.support.Check;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A run of a paged source, with the pager's call in place of the source's arguments. */
final class PagerRun<T> implements Run<Pager.Load, Pages<T>> {
  private final Run<?, Pages<T>> run;
  private final Pager.Load load;

  // Guarded by this.
  private @Nullable AsyncState<Pager.Load, Pages<T>> outcome;

  PagerRun(Run<?, Pages<T>> run, Pager.Load load) {
    this.run = run;
    this.load = load;
  }

  private AsyncState<Pager.Load, Pages<T>> labelled(AsyncState<?, Pages<T>> state) {
    AsyncState<Pager.Load, Pages<T>> made = state.withArgs(load);
    synchronized (this) {
      if (outcome == null) {
        outcome = made;
      }
      return outcome;
    }
  }

  @Override
  public Pager.Load getArgs() {
    return load;
  }

  @Override
  public @Nullable AsyncState<Pager.Load, Pages<T>> getOutcome() {
    AsyncState<?, Pages<T>> state = run.getOutcome();
    return state == null ? null : labelled(state);
  }

  @Override
  public CompletableFuture<AsyncState<Pager.Load, Pages<T>>> toFuture() {
    CompletableFuture<? extends AsyncState<?, Pages<T>>> inner = run.toFuture();
    CompletableFuture<AsyncState<Pager.Load, Pages<T>>> outer = inner.thenApply(this::labelled);
    var unused = outer.whenComplete((state, error) -> inner.cancel(false));
    return outer;
  }

  @Override
  public CompletableFuture<Pages<T>> toValueFuture() {
    return run.toValueFuture();
  }

  @Override
  public Pages<T> get() throws InterruptedException {
    return run.get();
  }

  @Override
  public Subscription subscribe(Consumer<? super AsyncState<Pager.Load, Pages<T>>> callback) {
    Check.notNull(callback, "callback");
    return run.subscribe(state -> callback.accept(labelled(state)));
  }

  @Override
  public Run<Pager.Load, Pages<T>> onSuccess(Consumer<? super Pages<T>> callback) {
    run.onSuccess(callback);
    return this;
  }

  @Override
  public Run<Pager.Load, Pages<T>> onFailure(Consumer<? super Throwable> callback) {
    run.onFailure(callback);
    return this;
  }

  @Override
  public Run<Pager.Load, Pages<T>> onAborted(
      Consumer<? super AsyncState.Aborted<Pager.Load, Pages<T>>> callback) {
    Check.notNull(callback, "callback");
    subscribe(state -> state.onAborted(callback));
    return this;
  }

  @Override
  public void abort() {
    run.abort();
  }

  @Override
  public void abort(@Nullable String message) {
    run.abort(message);
  }
}
