package dev.asyncstate.samples.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;

class StreamTest extends ServerFixture {
  private static final String END = "end";

  private final BlockingQueue<Object> seen = new LinkedBlockingQueue<>();

  @Test
  void deliversEachTickAndThenTheEnd() throws Exception {
    controls.setTick(Duration.ofMillis(1));
    controls.setStreamLength(3);

    follow("Asia/Tokyo");

    assertThat(new Object[] {seen.take(), seen.take(), seen.take(), seen.take()})
        .containsExactly(TOKYO, TOKYO, TOKYO, END);
  }

  @Test
  void closingDropsTheConnectionAndCallsNothing() throws Exception {
    controls.setTick(Duration.ofHours(1));
    var stream = follow("Asia/Tokyo");
    assertThat(seen.take()).isEqualTo(TOKYO);

    stream.close();

    traffic.awaitDisconnects(Endpoint.STREAM, 1, LIMIT);
    assertThat(seen).isEmpty();
  }

  @Test
  void closingBeforeTheFirstEventDropsTheConnection() throws Exception {
    controls.holdReplies();
    var stream = follow("Asia/Tokyo");
    traffic.awaitRequests(Endpoint.STREAM, 1, LIMIT);

    stream.close();

    traffic.awaitDisconnects(Endpoint.STREAM, 1, LIMIT);
    assertThat(seen).isEmpty();
  }

  @Test
  void anUnknownZoneIsAnError() throws Exception {
    follow("Mars/Olympus");

    assertRefusal(seen.take(), 404, "Unknown time zone: Mars/Olympus");
  }

  @Test
  void aServerThatStopsIsAnErrorAndNotAnEnd() throws Exception {
    controls.setTick(Duration.ofHours(1));
    follow("Asia/Tokyo");
    assertThat(seen.take()).isEqualTo(TOKYO);

    server.close();

    assertThat(seen.take()).isInstanceOf(IOException.class);
  }

  @Test
  void aCallbackThatThrowsDropsTheConnectionAndIsReported() throws Exception {
    RuntimeException fault = new IllegalStateException("from the callback");

    client.follow(
        "Asia/Tokyo",
        time -> {
          throw fault;
        },
        () -> seen.add(END),
        seen::add);

    assertThat(seen.take()).isSameAs(fault);
    traffic.awaitDisconnects(Endpoint.STREAM, 1, LIMIT);
    assertThat(seen).isEmpty();
  }

  private WorldClockClient.Subscription follow(String zoneId) {
    return client.follow(zoneId, seen::add, () -> seen.add(END), seen::add);
  }
}
