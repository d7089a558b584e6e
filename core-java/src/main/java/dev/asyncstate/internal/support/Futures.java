package dev.asyncstate.internal.support;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Cancels the {@link CompletionStage} of an aborted attempt. */
public final class Futures {
  private Futures() {}

  /** Completes the future, with the error if there is one. */
  public static void settle(CompletableFuture<@Nullable Void> future, @Nullable Throwable error) {
    if (error == null) {
      future.complete(null);
    } else {
      future.completeExceptionally(error);
    }
  }

  public static void cancel(CompletionStage<?> stage) {
    try {
      CompletableFuture<?> future = stage.toCompletableFuture();
      if (future.getClass() == CompletableFuture.class) {
        // This is what its own cancel does, less a stack trace that costs more than a whole run.
        future.completeExceptionally(new Cancellation());
      } else {
        future.cancel(true);
      }
    } catch (UnsupportedOperationException notCancellable) {
      // A stage may refuse to be a future. Its result is discarded all the same.
    }
  }

  /** Instances are not shared, because whoever catches one may add suppressed exceptions. */
  private static final class Cancellation extends CancellationException {
    Cancellation() {
      super("The run was aborted");
    }

    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized") // It touches nothing.
    public Throwable fillInStackTrace() {
      return this;
    }
  }
}
