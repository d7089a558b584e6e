package dev.asyncstate.internal.attempts;

import dev.asyncstate.internal.delivery.Environment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hooks to close in the order of adding. One is the usual number, and needs no list. */
final class Hooks implements Runnable {
  private final Environment environment;
  private final AutoCloseable first;
  private @Nullable List<AutoCloseable> others;

  private Hooks(AutoCloseable first, Environment environment) {
    this.first = first;
    this.environment = environment;
  }

  /** Adds to the hooks, which null stands for while there are none. */
  static Hooks add(@Nullable Hooks hooks, AutoCloseable hook, Environment environment) {
    if (hooks == null) {
      return new Hooks(hook, environment);
    }
    if (hooks.others == null) {
      hooks.others = new ArrayList<>(2);
    }
    hooks.others.add(hook);
    return hooks;
  }

  @Override
  public void run() {
    environment.closeSafely(first);
    if (others != null) {
      others.forEach(environment::closeSafely);
    }
  }
}
