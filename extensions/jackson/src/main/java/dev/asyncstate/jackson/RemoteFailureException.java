package dev.asyncstate.jackson;

/** The error of a Failure that was read from a snapshot. The original stays with the writer. */
public final class RemoteFailureException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  RemoteFailureException(String message) {
    super(message, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
  }
}
