package dev.asyncstate;

import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * What a source takes from its host: time, and somewhere to report errors that no caller can catch.
 */
final class Environment {
  static final Environment DEFAULT = new Environment(Scheduler.system(), Environment::log);

  final Scheduler scheduler;
  final Consumer<? super Throwable> onUncaught;

  Environment(Scheduler scheduler, Consumer<? super Throwable> onUncaught) {
    this.scheduler = scheduler;
    this.onUncaught = onUncaught;
  }

  void report(Throwable error) {
    try {
      onUncaught.accept(error);
    } catch (Throwable handlerError) {
      log(error);
      log(handlerError);
    }
  }

  void runSafely(Runnable action) {
    try {
      action.run();
    } catch (Throwable error) {
      report(error);
    }
  }

  void closeSafely(AutoCloseable hook) {
    try {
      hook.close();
    } catch (Throwable error) {
      report(error);
    }
  }

  /** Asks user code for an answer. If it throws, that is reported and the fallback answers. */
  <V extends @Nullable Object> V askSafely(Supplier<V> question, V fallback) {
    try {
      return question.get();
    } catch (Throwable error) {
      report(error);
      return fallback;
    }
  }

  private static void log(Throwable error) {
    Logger.getLogger("dev.asyncstate")
        .log(Level.WARNING, "Uncaught exception in a callback", error);
  }
}
