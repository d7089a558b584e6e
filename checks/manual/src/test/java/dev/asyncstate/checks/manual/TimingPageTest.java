package dev.asyncstate.checks.manual;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Source;
import dev.asyncstate.testing.VirtualTime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class TimingPageTest {
  private static final int MARGIN = 10;
  private static final int COLUMNS_PER_100_MS = 7;

  private final VirtualTime time = new VirtualTime();
  private final Map<Long, String> axis = new TreeMap<>();
  private final Map<Long, String> calls = new TreeMap<>();
  private final Map<Long, String> producer = new TreeMap<>();
  private final Map<Long, String> states = new TreeMap<>();

  @Test
  void thePictureIsWhatHappens() throws IOException {
    StuckOnce api = new StuckOnce();
    Source<String, String> search =
        Source.<String, String>builder()
            .async(ctx -> api.search(ctx.getArgs()))
            .debounce(ofMillis(300))
            .skipPendingFor(ofMillis(200))
            .keepPendingFor(ofMillis(600))
            .timeout(ofMillis(400))
            .retry(RetryPolicy.fixed(2, ofMillis(100)))
            .scheduler(time)
            .build();
    search.subscribe(state -> mark(states, label(state)));

    for (String text : List.of("l", "li")) {
      mark(calls, '"' + text + '"');
      search.run(text);
      time.advanceBy(ofMillis(100));
    }
    time.advanceBy(ofSeconds(10));

    assertThat(axis.keySet()).containsExactly(0L, 100L, 400L, 600L, 800L, 900L, 1000L, 1200L);
    assertThat(Files.readAllLines(Path.of("../../docs/timing.md")))
        .containsSequence(
            row("ms", axis), row("run", calls), row("producer", producer), row("state", states));
  }

  @Test
  void theErrorSetsTheDelayOrEndsTheRetries() {
    RetryPolicy policy =
        RetryPolicy.exponential(3, ofMillis(200), ofSeconds(5))
            .retryIf((error, attempt) -> error instanceof IOException)
            .delayFrom(error -> error instanceof Busy busy ? busy.retryAfter() : null);
    List<Duration> attempts = new ArrayList<>();
    Source<Void, String> source =
        Source.<Void, String>builder()
            .sync(
                ctx -> {
                  attempts.add(time.elapsed());
                  throw attempts.size() == 1 ? new Busy() : new IllegalStateException("broken");
                })
            .retry(policy)
            .scheduler(time)
            .build();

    source.run();
    time.advanceBy(ofSeconds(100));

    assertThat(attempts).containsExactly(ofSeconds(0), ofSeconds(30));
    assertThat(source.getState().getError()).hasMessage("broken");
  }

  private void mark(Map<Long, String> row, String event) {
    long now = time.elapsed().toMillis();
    axis.put(now, Long.toString(now));
    row.merge(now, event, (earlier, later) -> earlier + ", " + later);
  }

  private static String label(AsyncState<String, String> state) {
    return state.match(
        initial -> "Initial",
        pending -> "Pending " + pending.getAttempt(),
        value -> "Success",
        error -> "Failure",
        aborted -> "Aborted");
  }

  private static String row(String name, Map<Long, String> events) {
    StringBuilder row = new StringBuilder(name);
    events.forEach(
        (millis, event) -> {
          int column = MARGIN + Math.toIntExact(millis * COLUMNS_PER_100_MS / 100);
          row.append(" ".repeat(column - row.length())).append(event);
        });
    return row.toString();
  }

  /** Never answers its first request, and answers the next after 100 ms. */
  private final class StuckOnce {
    private int requests;

    CompletableFuture<String> search(String text) {
      requests++;
      mark(producer, "try " + requests);
      CompletableFuture<String> reply = new CompletableFuture<>();
      if (requests > 1) {
        time.schedule(ofMillis(100), () -> reply.complete(text));
      }
      var unused =
          reply.whenComplete((value, error) -> mark(producer, error == null ? "reply" : "cut"));
      return reply;
    }
  }

  private static final class Busy extends IOException {
    private static final long serialVersionUID = 1L;

    Duration retryAfter() {
      return ofSeconds(30);
    }
  }
}
