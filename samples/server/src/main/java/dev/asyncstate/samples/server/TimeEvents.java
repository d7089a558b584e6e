package dev.asyncstate.samples.server;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns the lines of the service's event stream, one {@code data} line each, into callbacks. */
final class TimeEvents implements Flow.Subscriber<String>, WorldClockClient.Subscription {
  private static final String DATA = "data:";

  // A future, not a flag under the callbacks' lock, so that close() never waits for a callback.
  private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();
  private final Consumer<ZoneTime> onValue;
  private final Runnable onEnd;
  private final Consumer<Throwable> onError;

  TimeEvents(Consumer<ZoneTime> onValue, Runnable onEnd, Consumer<Throwable> onError) {
    this.onValue = Objects.requireNonNull(onValue, "onValue");
    this.onEnd = Objects.requireNonNull(onEnd, "onEnd");
    this.onError = Objects.requireNonNull(onError, "onError");
  }

  /** Ties the stream to its exchange: whichever ends first ends the other. */
  @SuppressWarnings("FutureReturnValueIgnored") // The outcome goes to the callbacks.
  void endWith(CompletableFuture<?> exchange) {
    exchange.whenComplete((body, error) -> finish(error));
    stopped.thenRun(() -> exchange.cancel(true));
  }

  @Override
  public void close() {
    stopped.complete(true);
  }

  @Override
  public void onSubscribe(Flow.Subscription lines) {
    lines.request(Long.MAX_VALUE);
  }

  @Override
  public synchronized void onNext(String line) {
    if (line.startsWith(DATA) && !stopped.isDone()) {
      try {
        onValue.accept(Json.read(line.substring(DATA.length()), ZoneTime.class));
      } catch (IOException | RuntimeException e) {
        finish(e);
      }
    }
  }

  @Override
  public void onError(Throwable error) {
    finish(error);
  }

  @Override
  public void onComplete() {
    finish(null);
  }

  private synchronized void finish(@Nullable Throwable error) {
    if (stopped.complete(true)) {
      if (error == null) {
        onEnd.run();
      } else {
        onError.accept(error);
      }
    }
  }
}
