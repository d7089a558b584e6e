package dev.asyncstate.internal.machine;

import dev.asyncstate.AbortReason;
import dev.asyncstate.AsyncState;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.delivery.NestingFuture;
import dev.asyncstate.internal.support.Errors;
import dev.asyncstate.internal.support.Roster;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One waiter's own view of a run's outcome. Cancelling it is how the waiter leaves. */
final class RunFuture<V extends @Nullable Object> extends NestingFuture<V> {
  private volatile @Nullable Runnable onCancel;

  private RunFuture() {}

  static <A extends @Nullable Object, T extends @Nullable Object>
      CompletableFuture<AsyncState<A, T>> ofOutcome(RunState<A, T> run) {
    RunFuture<AsyncState<A, T>> future = new RunFuture<>();
    future.await(run, /* abortIfLast= */ false, future::complete);
    return future;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> CompletableFuture<T> ofValue(
      RunState<A, T> run) {
    RunFuture<T> future = new RunFuture<>();
    future.await(
        run,
        /* abortIfLast= */ true,
        outcome ->
            outcome
                .onSuccess(future::complete)
                .onFailure(error -> future.completeExceptionally(Errors.disarm(error)))
                .onAborted(
                    aborted ->
                        future.completeExceptionally(
                            Bridge.get()
                                .abortedException(aborted.getReason(), aborted.getMessage()))));
    return future;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> AsyncState<A, T> block(
      RunState<A, T> run) throws InterruptedException {
    RunFuture<AsyncState<A, T>> future = new RunFuture<>();
    future.await(run, /* abortIfLast= */ true, future::complete);
    try {
      return future.get();
    } catch (InterruptedException | IllegalStateException gaveUp) {
      future.cancel(false);
      throw gaveUp;
    } catch (ExecutionException impossible) {
      throw new AssertionError(impossible);
    }
  }

  private <A extends @Nullable Object, T extends @Nullable Object> void await(
      RunState<A, T> run, boolean abortIfLast, Consumer<AsyncState<A, T>> waiter) {
    Monitor monitor = run.monitor();
    monitor.transact(
        () -> {
          AsyncState<A, T> known = run.getOutcome();
          if (known != null) {
            monitor.later(() -> waiter.accept(known));
            return;
          }
          Roster<Consumer<AsyncState<A, T>>> waiters = run.audience().waiters;
          Roster.Slot<Consumer<AsyncState<A, T>>> slot = waiters.add(waiter);
          Runnable leave =
              () -> {
                boolean wasLast = Roster.Slot.leave(slot) && waiters.size() == 0;
                if (wasLast
                    && abortIfLast
                    && !run.audience().adopted
                    && run.kind != RunKind.SEND
                    && run.getOutcome() == null) {
                  run.machine.abort(run, AbortReason.REQUESTED, null);
                }
              };
          onCancel = () -> monitor.transact(leave);
        });
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    boolean cancelled = super.cancel(mayInterruptIfRunning);
    Runnable leave = onCancel;
    if (cancelled && leave != null) {
      leave.run();
    }
    return cancelled;
  }
}
