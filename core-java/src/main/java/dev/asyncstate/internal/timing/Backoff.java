package dev.asyncstate.internal.timing;

import dev.asyncstate.RetryPolicy;
import dev.asyncstate.internal.delivery.Environment;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The decisions of a {@link RetryPolicy}. */
public interface Backoff {
  boolean hasRetryAfter(int attempt);

  /** Returns how long to wait, or null to give up. Runs user code. */
  @Nullable Duration delayAfter(int attempt, Throwable error, Environment environment);
}
