package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.delivery.Environment;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Makes calls of a storage or a codec, whose errors are reported and never thrown. */
final class Attempts {
  private final Environment environment;

  Attempts(Environment environment) {
    this.environment = environment;
  }

  /** Reports and returns what the step throws, if anything. */
  @Nullable Throwable to(String goal, AutoCloseable step) {
    try {
      step.close();
      return null;
    } catch (Throwable cause) {
      return report(goal, cause);
    }
  }

  <V extends @Nullable Object> V get(String goal, Callable<V> step, V fallback) {
    try {
      return step.call();
    } catch (Throwable cause) {
      report(goal, cause);
      return fallback;
    }
  }

  Throwable report(String goal, Throwable cause) {
    IOException error = new IOException("The cache could not " + goal + ": " + cause, cause);
    environment.report(error);
    return error;
  }

  static String entry(String key) {
    return "the entry " + (key.length() <= 100 ? key : key.substring(0, 100) + "...");
  }
}
