package dev.asyncstate.samples.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** A fresh server, stopped at noon UTC on a day in July, and a client of it. */
@Timeout(60)
abstract class ServerFixture {
  static final Duration LIMIT = Duration.ofSeconds(20);
  static final ZoneTime TOKYO =
      new ZoneTime("Asia/Tokyo", OffsetDateTime.parse("2024-07-01T21:00+09:00"));

  final WorldClockServer server =
      WorldClockServer.start(Clock.fixed(Instant.parse("2024-07-01T12:00:00Z"), ZoneOffset.UTC));
  final WorldClockClient client = new WorldClockClient(server.uri());
  final Controls controls = server.controls();
  final Traffic traffic = server.traffic();

  @AfterEach
  void stopServer() {
    server.close();
  }

  static Throwable errorOf(CompletableFuture<?> call) throws Exception {
    return call.handle((value, error) -> error).get(LIMIT.toSeconds(), TimeUnit.SECONDS);
  }

  static ServiceException assertRefusal(Object error, int status, String message) {
    assertThat(error).isInstanceOf(ServiceException.class);
    ServiceException refusal = (ServiceException) error;
    assertThat(refusal).hasMessage(message);
    assertThat(refusal.getStatus()).isEqualTo(status);
    return refusal;
  }
}
