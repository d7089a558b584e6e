package dev.asyncstate.samples.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/**
 * Writes one reply in chunks. The JDK's server learns that a client has gone only from a write that
 * fails, so every wait here sends line breaks, which both JSON and event streams ignore.
 */
final class ReplyWriter {
  private static final long PROBE_NANOS = Duration.ofMillis(20).toNanos();
  private static final int CHUNKED = 0;

  private final HttpExchange exchange;

  ReplyWriter(HttpExchange exchange) {
    this.exchange = exchange;
  }

  /** Sends the head at once, and the body when the gate is open and the latency has passed. */
  void send(Reply reply, CountDownLatch gate, Duration latency)
      throws IOException, InterruptedException {
    reply.headers().forEach(exchange.getResponseHeaders()::set);
    exchange.sendResponseHeaders(reply.status(), CHUNKED);
    while (!gate.await(PROBE_NANOS, NANOSECONDS)) {
      write("\n");
    }
    pause(latency);
    reply.body().writeTo(this);
  }

  void pause(Duration duration) throws IOException, InterruptedException {
    long start = System.nanoTime();
    long total = NANOSECONDS.convert(duration);
    for (long left = total; left > 0; left = total - (System.nanoTime() - start)) {
      write("\n");
      NANOSECONDS.sleep(Math.min(left, PROBE_NANOS));
    }
  }

  void write(String text) throws IOException {
    exchange.getResponseBody().write(text.getBytes(UTF_8));
    exchange.getResponseBody().flush();
  }
}
