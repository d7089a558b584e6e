package dev.asyncstate.internal.support;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/** How errors are unwrapped on the way into a state, and wrapped on the way out. */
public final class Errors {
  private static final int MAX_WRAPPERS = 100;

  private Errors() {}

  public static Throwable unwrap(Throwable error) {
    Throwable inner = error;
    // Bounded, because causes can form a cycle.
    for (int depth = 0; depth < MAX_WRAPPERS; depth++) {
      Throwable cause = inner.getCause();
      if (cause == null
          || !(inner instanceof CompletionException || inner instanceof ExecutionException)) {
        break;
      }
      inner = cause;
    }
    return inner;
  }

  /** Wraps a producer's cancellation, which the reader would mistake for its own. */
  public static Throwable disarm(Throwable error) {
    return error instanceof CancellationException ? new CompletionException(error) : error;
  }

  public static RuntimeException rethrow(Throwable error) {
    if (error instanceof Error fatal) {
      throw fatal;
    }
    throw disarm(error) instanceof RuntimeException unchecked
        ? unchecked
        : new CompletionException(error);
  }
}
