package dev.asyncstate.samples.server;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** A handler's answer. The head is settled first, so that it can be sent ahead of a slow body. */
record Reply(int status, Map<String, String> headers, Body body) {
  private static final Map<String, String> JSON = Map.of("Content-Type", "application/json");
  private static final Map<String, String> EVENTS =
      Map.of("Content-Type", "text/event-stream", "Cache-Control", "no-store");

  interface Body {
    void writeTo(ReplyWriter writer) throws IOException, InterruptedException;
  }

  static Reply json(Object value) {
    return new Reply(200, JSON, writer -> writer.write(Json.write(value)));
  }

  static Reply error(ServiceException error) {
    Map<String, String> headers = new HashMap<>(JSON);
    Duration retryAfter = error.getRetryAfter();
    if (retryAfter != null) {
      headers.put("Retry-After", Long.toString(retryAfter.toSeconds()));
    }
    Json.Problem problem = new Json.Problem(String.valueOf(error.getMessage()));
    return new Reply(error.getStatus(), headers, writer -> writer.write(Json.write(problem)));
  }

  static Reply events(Supplier<?> next, Duration tick, long count) {
    return new Reply(
        200,
        EVENTS,
        writer -> {
          for (long sent = 0; sent < count; sent++) {
            if (sent > 0) {
              writer.pause(tick);
            }
            writer.write("data: " + Json.write(next.get()) + "\n\n");
          }
        });
  }
}
