package dev.asyncstate.samples.console;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.samples.server.Endpoint;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.ZoneTime;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SharedLoadTest {
  private static final int CALLERS = 1_000;
  private static final long PATIENCE = Scene.PATIENCE.toSeconds();
  private static final ZoneTime TOKYO =
      new ZoneTime("Asia/Tokyo", OffsetDateTime.parse("2024-01-15T21:00+09:00"));

  private final WorldClockServer server =
      WorldClockServer.start(Clock.fixed(Instant.parse("2024-01-15T12:00:00Z"), ZoneOffset.UTC));
  private final WorldClockClient api = new WorldClockClient(server.uri());
  private final ExecutorService threads = Executors.newFixedThreadPool(CALLERS);
  private final SourceBuilder<String, ZoneTime> clock =
      Source.<String, ZoneTime>builder().async(ctx -> api.time(ctx.getArgs()));

  @AfterEach
  void stop() {
    threads.shutdownNow();
    server.close();
  }

  @Test
  void aThousandConcurrentLoadsMakeOneRequest() throws Exception {
    assertLoadsShareOneRequest(clock.cache(CachePolicy.<String, ZoneTime>builder().build()));
  }

  @Test
  void theyShareItWithNoCacheToo() throws Exception {
    assertLoadsShareOneRequest(clock);
  }

  private void assertLoadsShareOneRequest(SourceBuilder<String, ZoneTime> builder)
      throws Exception {
    server.controls().holdReplies();
    CyclicBarrier start = new CyclicBarrier(CALLERS);
    CountDownLatch joined = new CountDownLatch(CALLERS);
    try (Source<String, ZoneTime> source = builder.build()) {
      List<Future<ZoneTime>> values = new ArrayList<>();
      for (int i = 0; i < CALLERS; i++) {
        values.add(
            threads.submit(
                () -> {
                  start.await();
                  Run<String, ZoneTime> load = source.load(TOKYO.zoneId());
                  joined.countDown();
                  return load.get();
                }));
      }
      assertThat(joined.await(PATIENCE, SECONDS)).as("all have called load").isTrue();
      server.traffic().awaitRequests(Endpoint.TIME, 1, Scene.PATIENCE);
      assertThat(values).noneMatch(Future::isDone);

      server.controls().releaseReplies();
      for (Future<ZoneTime> value : values) {
        assertThat(value.get(PATIENCE, SECONDS)).isEqualTo(TOKYO);
      }
    }
    assertThat(server.traffic().requests(Endpoint.TIME)).isOne();
  }
}
