package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.delivery.Environment;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Makes calls of a storage or a codec, whose errors are reported and never thrown. */
public final class Attempts {
  private final String subject;
  private final Environment environment;

  public Attempts(Environment environment) {
    this("cache", environment);
  }

  public Attempts(String subject, Environment environment) {
    this.subject = subject;
    this.environment = environment;
  }

  /** Reports and returns what the step throws, if anything. */
  public @Nullable Throwable to(String goal, AutoCloseable step) {
    try {
      step.close();
      return null;
    } catch (Throwable cause) {
      return report(goal, cause);
    }
  }

  public <V extends @Nullable Object> V get(String goal, Callable<V> step, V fallback) {
    try {
      return step.call();
    } catch (Throwable cause) {
      report(goal, cause);
      return fallback;
    }
  }

  public Throwable report(String goal, Throwable cause) {
    IOException error =
        new IOException("The " + subject + " could not " + goal + ": " + cause, cause);
    environment.report(error);
    return error;
  }

  public static String entry(String key) {
    return "the entry " + (key.length() <= 100 ? key : key.substring(0, 100) + "...");
  }
}
