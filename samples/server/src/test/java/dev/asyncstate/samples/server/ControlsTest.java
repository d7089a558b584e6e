package dev.asyncstate.samples.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class ControlsTest extends ServerFixture {
  @Test
  void failsTheNextRequestsThenRecoversAndCountsThemAll() throws Exception {
    controls.failNext(2, 503, Duration.ofSeconds(7));

    ServiceException first =
        assertRefusal(errorOf(client.search("tok")), 503, "Simulated failure 503");
    assertRefusal(errorOf(client.time("Asia/Tokyo")), 503, "Simulated failure 503");

    assertThat(first.getRetryAfter()).hasSeconds(7);
    assertThat(client.time("Asia/Tokyo").get()).isEqualTo(TOKYO);
    assertThat(traffic.requests(Endpoint.SEARCH)).isEqualTo(1);
    assertThat(traffic.requests(Endpoint.TIME)).isEqualTo(2);
    assertThat(traffic.disconnects(Endpoint.TIME)).isZero();
  }

  @Test
  void holdsRepliesUntilTheyAreReleased() throws Exception {
    controls.holdReplies();
    var first = client.time("Asia/Tokyo");
    traffic.awaitRequests(Endpoint.TIME, 1, LIMIT);
    controls.holdReplies();
    var second = client.time("Asia/Tokyo");
    traffic.awaitRequests(Endpoint.TIME, 2, LIMIT);
    assertThat(first).isNotDone();

    controls.releaseReplies();

    assertThat(first.get()).isEqualTo(TOKYO);
    assertThat(second.get()).isEqualTo(TOKYO);
  }

  @Test
  void aQuickReplyOvertakesASlowOne() throws Exception {
    controls.setLatency(Duration.ofHours(1));
    var slow = client.time("Asia/Tokyo");
    traffic.awaitRequests(Endpoint.TIME, 1, LIMIT);
    controls.setLatency(Duration.ofMillis(30));

    assertThat(client.time("Asia/Tokyo").get()).isEqualTo(TOKYO);
    assertThat(slow).isNotDone();
  }

  @Test
  void closingTheServerFailsAHeldReply() throws Exception {
    controls.holdReplies();
    var held = client.search("tok");
    traffic.awaitRequests(Endpoint.SEARCH, 1, LIMIT);

    server.close();

    assertThat(errorOf(held)).isInstanceOf(IOException.class);
  }

  @Test
  void aWaitThatRunsOutSaysWhatWasSeen() {
    assertThatThrownBy(() -> traffic.awaitDisconnects(Endpoint.SEARCH, 2, Duration.ofMillis(1)))
        .isInstanceOf(TimeoutException.class)
        .hasMessage("Saw 0 of 2 SEARCH disconnects in PT0.001S");
  }

  @Test
  void refusesBadSettingsByName() {
    assertRefused("latency", () -> controls.setLatency(Duration.ofMillis(-1)));
    assertRefused("tick", () -> controls.setTick(Duration.ZERO));
    assertRefused("events", () -> controls.setStreamLength(-1));
    assertRefused("count", () -> controls.failNext(-1, 500));
    assertRefused("status", () -> controls.failNext(1, 200));
    assertRefused("retryAfter", () -> controls.failNext(1, 503, Duration.ofMillis(500)));
  }

  private static void assertRefused(String name, ThrowingCallable call) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageStartingWith(name);
  }
}
