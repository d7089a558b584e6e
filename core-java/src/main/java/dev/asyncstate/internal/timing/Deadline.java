package dev.asyncstate.internal.timing;

import dev.asyncstate.AbortReason;
import dev.asyncstate.Run;
import dev.asyncstate.internal.delivery.Timer;
import dev.asyncstate.internal.machine.Call;
import dev.asyncstate.internal.machine.ForwardingCall;
import dev.asyncstate.internal.machine.Stage;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The stages that act when a call has gone unanswered for too long. */
public final class Deadline<A extends @Nullable Object, T extends @Nullable Object>
    extends ForwardingCall<A, T> {
  private @Nullable Timer timer;

  private Deadline(Call<A, T> outer) {
    super(outer);
  }

  /** Cuts the attempt short and fails it. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> timeout(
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
  public static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> slow(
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
  public void onAnswered() {
    Timer.cancel(timer);
  }
}
