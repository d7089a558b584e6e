package dev.asyncstate;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Thrown to a caller who asked for the value of an aborted run. It is deliberately no {@code
 * CancellationException}, which would end a calling coroutine silently.
 */
public final class AbortedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final AbortReason reason;

  AbortedException(AbortReason reason, @Nullable String message) {
    super(
        "The run was aborted ("
            + reason.name().toLowerCase(Locale.ROOT)
            + (message == null ? ")" : "): " + message));
    this.reason = reason;
  }

  /** Returns why the run was aborted. */
  public AbortReason getReason() {
    return reason;
  }
}
