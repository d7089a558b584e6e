package dev.asyncstate.samples.console;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.interceptors.TokenRefresh;
import dev.asyncstate.samples.server.Endpoint;
import dev.asyncstate.samples.server.ServiceException;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.ZoneTime;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TokenRefreshTest {
  @Test
  void aHundredConcurrentExpiriesMakeOneRefresh() throws Exception {
    try (WorldClockServer server = WorldClockServer.start(Clock.systemUTC())) {
      WorldClockClient api = new WorldClockClient(server.uri());
      AtomicReference<String> token = new AtomicReference<>("expired");
      TokenRefresh refresh =
          new TokenRefresh(
              error -> error instanceof ServiceException refusal && refusal.getStatus() == 401,
              () -> api.newToken().thenAccept(token::set));
      Source<String, ZoneTime> clock =
          Source.<String, ZoneTime>builder()
              .async(ctx -> api.memberTime(ctx.getArgs(), token.get()))
              .intercept(refresh.interceptor())
              .build();

      server.controls().holdReplies();
      List<Run<String, ZoneTime>> runs =
          IntStream.range(0, 100).parallel().mapToObj(i -> clock.lane(i).run("UTC")).toList();
      server.traffic().awaitRequests(Endpoint.MEMBER_TIME, 100, Scene.PATIENCE);
      server.controls().releaseReplies();

      for (Run<String, ZoneTime> run : runs) {
        ZoneTime time = run.toValueFuture().get(Scene.PATIENCE.toSeconds(), SECONDS);
        assertThat(time.zoneId()).isEqualTo("UTC");
      }
      assertThat(server.traffic().requests(Endpoint.NEW_TOKEN)).isOne();
      assertThat(server.traffic().requests(Endpoint.MEMBER_TIME)).isEqualTo(200);
    }
  }
}
