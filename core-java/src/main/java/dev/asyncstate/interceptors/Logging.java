package dev.asyncstate.interceptors;

import dev.asyncstate.Interceptor;
import dev.asyncstate.RunContext;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An interceptor that writes a line as each attempt ends. */
public final class Logging {
  private Logging() {}

  /**
   * Returns an interceptor that gives its lines to the sink. They hold the arguments and any error,
   * never the value or the payload. Control characters are escaped, so a line stays one line.
   */
  public static <A extends @Nullable Object, T extends @Nullable Object> Interceptor<A, T> to(
      Consumer<String> sink) {
    Objects.requireNonNull(sink, "sink must not be null");
    return chain -> {
      RunContext<A, T> context = chain.getContext();
      String attempt =
          "attempt " + context.getAttempt() + " of (" + oneLine(context.getArgs()) + ") ";
      AtomicReference<String> ending = new AtomicReference<>("succeeded");
      // As a hook, so that a sink which throws is reported and leaves the result alone.
      context.onFinish(
          () ->
              sink.accept(
                  attempt
                      + (context.isAborted()
                          ? "was aborted: " + context.getAbortReason()
                          : ending.get())));
      return chain
          .proceed()
          .whenComplete(
              (value, error) -> {
                if (error != null) {
                  ending.set("failed: " + oneLine(error));
                }
              });
    };
  }

  private static String oneLine(@Nullable Object subject) {
    StringBuilder line = new StringBuilder();
    String.valueOf(subject)
        .chars()
        .forEach(
            c ->
                line.append(
                    Character.isISOControl(c)
                        ? String.format(Locale.ROOT, "\\u%04x", c)
                        : (char) c));
    return line.toString();
  }
}
