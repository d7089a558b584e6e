package dev.asyncstate.internal.writes;

import dev.asyncstate.AbortedException;
import java.io.EOFException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeoutException;

/** Tells a write that was refused from one whose answer never came. */
final class Fate {
  private static final int MAX_CAUSES = 100;

  private Fate() {}

  /** Returns whether the server may have applied a write that ended in this error. */
  static boolean isUnknownAfter(Throwable error) {
    Throwable cause = error;
    // Bounded, because causes can form a cycle.
    for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
      if (cause instanceof CancellationException
          || cause instanceof AbortedException
          || cause instanceof InterruptedException
          || cause instanceof InterruptedIOException
          || cause instanceof EOFException
          || cause.getClass() == SocketException.class
          // By name, for HTTP clients' own types, which the core cannot link.
          || cause.getClass().getName().endsWith("TimeoutException")
          || cause instanceof TimeoutException) {
        return true;
      }
      cause = cause.getCause();
    }
    return false;
  }
}
