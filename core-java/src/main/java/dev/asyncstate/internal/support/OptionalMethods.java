package dev.asyncstate.internal.support;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A proxy or a mock that was written for an interface's required methods throws for any other. */
public final class OptionalMethods {
  private OptionalMethods() {}

  /** Runs user code. */
  public static <V extends @Nullable Object> V ask(Supplier<V> question, V ifUnknown) {
    try {
      return question.get();
    } catch (RuntimeException unknownMethod) {
      return ifUnknown;
    }
  }
}
