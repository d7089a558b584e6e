package dev.asyncstate.internal.delivery;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A future that an effect completes, and so takes part in {@link Nesting}. A wait first runs the
 * effects that its thread has put off. A dependent of a finished future runs inside the call that
 * adds it, so that call counts as a level.
 */
public class NestingFuture<V extends @Nullable Object> extends CompletableFuture<V> {
  @Override
  public <U extends @Nullable Object> CompletableFuture<U> newIncompleteFuture() {
    return new NestingFuture<>();
  }

  @Override
  public V get() throws InterruptedException, ExecutionException {
    Nesting.beforeWaitingFor(this);
    return super.get();
  }

  @Override
  public V get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    Nesting.beforeWaitingFor(this);
    return super.get(timeout, unit);
  }

  @Override
  public V join() {
    Nesting.beforeWaitingFor(this);
    return super.join();
  }

  @Override
  public <U extends @Nullable Object> CompletableFuture<U> thenCompose(
      Function<? super V, ? extends CompletionStage<U>> next) {
    return nested(() -> super.thenCompose(next));
  }

  @Override
  public <U extends @Nullable Object> CompletableFuture<U> thenApply(
      Function<? super V, ? extends U> next) {
    return nested(() -> super.thenApply(next));
  }

  @Override
  public <U extends @Nullable Object> CompletableFuture<U> handle(
      BiFunction<? super V, Throwable, ? extends U> next) {
    return nested(() -> super.handle(next));
  }

  @Override
  public CompletableFuture<V> whenComplete(BiConsumer<? super V, ? super Throwable> next) {
    return nested(() -> super.whenComplete(next));
  }

  @Override
  public CompletableFuture<Void> thenAccept(Consumer<? super V> next) {
    return nested(() -> super.thenAccept(next));
  }

  @Override
  public CompletableFuture<Void> thenRun(Runnable next) {
    return nested(() -> super.thenRun(next));
  }

  private static <F> F nested(Supplier<F> addDependent) {
    int[] counter = Nesting.counter();
    int outerDepth = Nesting.enter(counter);
    try {
      return addDependent.get();
    } finally {
      Nesting.leave(counter, outerDepth);
    }
  }
}
