package dev.asyncstate.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import dev.asyncstate.fixtures.SourceFixture;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class BacklogTest extends SourceFixture {
  private static final int WRITES = 400_000;

  private final Source<String, String> source = builder().build();
  private final AtomicLong heard = new AtomicLong();

  /** Delivers on this thread, while another writes. The listener is also given that writer. */
  private void flood(Consumer<CompletableFuture<Void>> listener) {
    CompletableFuture<Void> writer = new CompletableFuture<>();
    Thread thread =
        new Thread(
            () -> {
              for (int i = 0; i < WRITES; i++) {
                source.set("x");
              }
              writer.complete(null);
            });
    source.subscribe(
        state -> {
          if (state.isInitial()) {
            thread.start();
          }
          heard.set(state.getVersion());
          listener.accept(writer);
        });
    writer.join();
    assertThat(heard).hasValue(WRITES);
  }

  @Test
  void aWriterGetsNoFurtherThanTheLimitAheadOfASlowListener() {
    AtomicLong longest = new AtomicLong();
    flood(
        writer -> {
          // As slow as it takes for the writer to reach the limit.
          while (lead() < 100_000 && !writer.isDone()) {
            Thread.onSpinWait();
          }
          longest.accumulateAndGet(lead(), Math::max);
        });
    assertThat(longest.get()).isBetween(100_000L, 100_010L);
  }

  @Test
  void aListenerThatWaitsForTheWriterIsNoDeadlock() {
    flood(CompletableFuture::join);
  }

  private long lead() {
    return source.getState().getVersion() - heard.get();
  }
}
