package dev.asyncstate.samples.server;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The service answered with an error status. The message is the service's explanation. */
public final class ServiceException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final @Nullable Duration retryAfter;

  ServiceException(int status, String message) {
    this(status, message, null);
  }

  ServiceException(int status, String message, @Nullable Duration retryAfter) {
    super(message);
    this.status = status;
    this.retryAfter = retryAfter;
  }

  /** Returns the HTTP status. */
  public int getStatus() {
    return status;
  }

  /** Returns the wait that the service asked for in {@code Retry-After}, or null if none. */
  public @Nullable Duration getRetryAfter() {
    return retryAfter;
  }
}
