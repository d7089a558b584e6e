package dev.asyncstate.internal.attempts;

import dev.asyncstate.Producer;
import dev.asyncstate.StreamContext;
import dev.asyncstate.internal.support.Check;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Turns each kind of producer into the most general kind, a stream. */
public final class Producers {
  private Producers() {}

  public static <A extends @Nullable Object, T extends @Nullable Object> Attempt.Body<A, T> sync(
      Producer<A, T, ? extends T> producer) {
    return context -> context.complete(producer.produce(context));
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> Attempt.Body<A, T> async(
      Producer<A, T, ? extends CompletionStage<? extends T>> producer) {
    return context -> {
      CompletionStage<? extends T> stage =
          Check.notNull(producer.produce(context), "The CompletionStage of an async producer");
      forward(stage, context);
      context.own(stage);
    };
  }

  public static <A extends @Nullable Object, T extends @Nullable Object>
      Attempt.Body<A, T> blocking(Executor executor, Producer<A, T, ? extends T> producer) {
    return context -> {
      BlockingTask<A, T> task = new BlockingTask<>(context, producer);
      context.onAbort(task::interrupt);
      executor.execute(task);
    };
  }

  /** Ends the attempt as the stage ends. */
  public static <A extends @Nullable Object, T extends @Nullable Object> void forward(
      CompletionStage<? extends T> stage, StreamContext<A, T> context) {
    // Unlike whenComplete, handle builds no second exception for a failed stage.
    stage.<Boolean>handle(
        (value, error) -> {
          if (error == null) {
            context.complete(value);
          } else {
            context.fail(error);
          }
          return true;
        });
  }
}
