package dev.asyncstate.interceptors;

import dev.asyncstate.Interceptor;
import dev.asyncstate.RunContext;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Renews expired credentials once for all the attempts that met the expiry, and then repeats each
 * of them once. If the renewal fails, each keeps its original error; if it is cancelled, a write in
 * an outbox fails with that. Share one instance among all the sources that use the same
 * credentials. Safe from any thread.
 */
public final class TokenRefresh {
  private final Predicate<? super Throwable> isExpiry;
  private final Callable<? extends CompletionStage<?>> renew;

  /** The renewal that attempts starting now would need. A finished one is replaced at once. */
  private volatile Renewal upcoming = new Renewal();

  /**
   * Makes a refresher. By the time the stage of {@code renew} completes, producers must be able to
   * read the new credentials. It must not itself go through this refresher.
   */
  public TokenRefresh(
      Predicate<? super Throwable> isExpiry, Callable<? extends CompletionStage<?>> renew) {
    this.isExpiry = Objects.requireNonNull(isExpiry, "isExpiry must not be null");
    this.renew = Objects.requireNonNull(renew, "renew must not be null");
  }

  /** Returns an interceptor for a source of any type. */
  public <A extends @Nullable Object, T extends @Nullable Object> Interceptor<A, T> interceptor() {
    return chain -> {
      // Taken before the call: an expiry that arrives late must not renew a second time.
      Renewal renewal = upcoming;
      CompletableFuture<T> first = chain.proceed();
      return first
          .<CompletionStage<Boolean>>handle(
              (value, error) ->
                  error != null && hasExpired(error, chain.getContext())
                      ? renewal.join()
                      : CompletableFuture.completedFuture(false))
          .thenCompose(renewed -> renewed)
          .<T>thenCompose(
              renewed -> renewed ? chain.proceed() : renewal.failureOf(first, chain.getContext()));
    };
  }

  private boolean hasExpired(Throwable error, RunContext<?, ?> context) {
    try {
      return !context.isAborted() && isExpiry.test(error);
    } catch (RuntimeException broken) {
      // What a hook throws is reported as uncaught, and the producer's own error stands.
      context.onFinish(
          () -> {
            throw broken;
          });
      return false;
    }
  }

  private final class Renewal {
    private final AtomicBoolean started = new AtomicBoolean();
    private final CompletableFuture<Boolean> succeeded = new CompletableFuture<>();
    private volatile @Nullable Throwable cause;

    CompletionStage<Boolean> join() {
      if (started.compareAndSet(false, true)) {
        try {
          renew.call().<Boolean>handle((value, error) -> finish(error));
        } catch (Throwable failed) {
          finish(failed);
        }
      }
      return succeeded;
    }

    /** A renewal that the app's end cuts short is no refusal, which an outbox may take as final. */
    <T extends @Nullable Object> CompletableFuture<T> failureOf(
        CompletableFuture<T> first, RunContext<?, ?> context) {
      if (cause instanceof CancellationException cancelled && context.isInOutbox()) {
        CompletableFuture<T> unanswered = new CompletableFuture<>();
        unanswered.completeExceptionally(cancelled);
        return unanswered;
      }
      return first;
    }

    private boolean finish(@Nullable Throwable error) {
      cause = error instanceof CompletionException ? error.getCause() : error;
      upcoming = new Renewal();
      return succeeded.complete(error == null);
    }
  }
}
