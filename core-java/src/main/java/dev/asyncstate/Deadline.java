package dev.asyncstate;

import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The stages that act when a call has gone unanswered for too long. */
final class Deadline<A extends @Nullable Object, T extends @Nullable Object> extends Relay<A, T> {
  private @Nullable Timer timer;

  private Deadline(Call<A, T> outer) {
    super(outer);
  }

  /** Cuts the attempt short and fails it. */
  static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> timeout(
      Duration limit, Stage<A, T> next) {
    return stage(
        limit,
        next,
        deadline -> {
          deadline.cancel(AbortReason.TIMED_OUT);
          deadline.outer.onError(
              new TimeoutException(
                  "Attempt " + deadline.attempt() + " gave no value within " + limit));
        });
  }

  /** Tells the callback, and lets the run go on. */
  static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> slow(
      Duration threshold, Consumer<? super Run<A, T>> callback, Stage<A, T> next) {
    return stage(
        threshold,
        next,
        deadline -> deadline.monitor().later(() -> callback.accept(deadline.origin())));
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> stage(
      Duration limit, Stage<A, T> next, Consumer<Deadline<A, T>> onDue) {
    return call -> {
      Deadline<A, T> deadline = new Deadline<>(call);
      deadline.timer = call.monitor().after(limit, () -> onDue.accept(deadline));
      deadline.inner = next.start(deadline);
      return deadline;
    };
  }

  @Override
  void onAnswered() {
    Timer.cancel(timer);
  }
}
