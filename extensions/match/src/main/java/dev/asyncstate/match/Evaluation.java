package dev.asyncstate.match;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One test of one subject. It remembers each look-up and check, so shared ones are done once. */
final class Evaluation {
  private static final Object NULL = new Object();

  final @Nullable Object subject;
  private final @Nullable Object[] results;

  Evaluation(@Nullable Object subject, int slots) {
    this.subject = subject;
    this.results = new Object[slots];
  }

  @Nullable Object once(int slot, Function<Evaluation, @Nullable Object> compute) {
    Object result = results[slot];
    if (result == null) {
      result = compute.apply(this);
      results[slot] = result == null ? NULL : result;
    }
    return result == NULL ? null : result;
  }
}
