package dev.asyncstate.internal.delivery;

import dev.asyncstate.Scheduler;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * What a source takes from its host: time, and somewhere to report errors that no caller can catch.
 */
public final class Environment {
  public static final Environment DEFAULT = new Environment(Scheduler.system(), Environment::log);

  public final Scheduler scheduler;
  public final Consumer<? super Throwable> onUncaught;
  final Clocks clocks;

  public Environment(Scheduler scheduler, Consumer<? super Throwable> onUncaught) {
    this.scheduler = scheduler;
    this.clocks = Clocks.of(scheduler);
    this.onUncaught = onUncaught;
  }

  public void report(Throwable error) {
    try {
      onUncaught.accept(error);
    } catch (Throwable handlerError) {
      log(error);
      log(handlerError);
    }
  }

  public void runSafely(Runnable action) {
    try {
      action.run();
    } catch (Throwable error) {
      report(error);
    }
  }

  public void closeSafely(AutoCloseable hook) {
    try {
      hook.close();
    } catch (Throwable error) {
      report(error);
    }
  }

  /** Asks user code for an answer. If it throws, that is reported and the fallback answers. */
  public <V extends @Nullable Object> V askSafely(Supplier<V> question, V fallback) {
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
