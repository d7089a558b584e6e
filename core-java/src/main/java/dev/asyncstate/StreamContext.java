package dev.asyncstate;

import dev.asyncstate.internal.attempts.Attempt;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The context of a {@link StreamProducer}. Calls after the end of the attempt are ignored.
 *
 * @param <A> the arguments of a run
 * @param <T> the source's value
 */
public interface StreamContext<A extends @Nullable Object, T extends @Nullable Object>
    extends RunContext<A, T> {
  /** Shows the value as a Success. The first value is the run's outcome. */
  void emit(T value);

  /**
   * Emits a function of the last value, which at first is the source's data. The step is atomic: if
   * another thread emits meanwhile, the function is called again.
   */
  void update(Function<@Nullable T, ? extends T> next);

  /**
   * Shows a Failure that keeps the data, and lets the stream go on: the next value replaces it.
   * Before any value it is the run's outcome. It is not retried.
   */
  default void showError(Throwable error) {
    StreamContext<?, ?> real = Attempt.behind(this);
    if (real == null) {
      throw new UnsupportedOperationException(
          "A context of your own must override showError", error);
    }
    real.showError(error);
  }

  /** Ends the stream. With no value emitted, it fails with {@link NoSuchElementException}. */
  void complete();

  /** Emits a last value and ends the stream, in one step. */
  void complete(T value);

  /** Ends the stream with a Failure, which keeps the last value as its data. */
  void fail(Throwable error);
}
