package dev.asyncstate.samples.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class CancellationTest extends ServerFixture {
  @Test
  void theServerLosesASupersededSearchAndAnswersTheNext() throws Exception {
    controls.holdReplies();
    var superseded = client.search("to");
    traffic.awaitRequests(Endpoint.SEARCH, 1, LIMIT);

    superseded.cancel(false);
    var latest = client.search("tokyo");
    traffic.awaitDisconnects(Endpoint.SEARCH, 1, LIMIT);
    controls.releaseReplies();

    assertThat(latest.get()).extracting(Zone::id).containsExactly("Asia/Tokyo");
    assertThat(traffic.requests(Endpoint.SEARCH)).isEqualTo(2);
    assertThat(traffic.disconnects(Endpoint.SEARCH)).isEqualTo(1);
  }

  @Test
  void theServerLosesEverySlowRequestThatIsCancelledWithEitherFlag() throws Exception {
    controls.setLatency(Duration.ofHours(1));
    for (int sent = 1; sent <= 50; sent++) {
      var call = client.time("Asia/Tokyo");
      traffic.awaitRequests(Endpoint.TIME, sent, LIMIT);
      call.cancel(sent % 2 == 0);
    }

    traffic.awaitDisconnects(Endpoint.TIME, 50, LIMIT);
    assertThat(traffic.requests(Endpoint.TIME)).isEqualTo(50);
  }

  @Test
  void cancellingBeforeTheHeadersClosesTheConnection() throws Exception {
    assertCancelCloses("", true);
    assertCancelCloses("", false);
  }

  @Test
  void cancellingAfterTheHeadersClosesTheConnection() throws Exception {
    // More than the sockets can buffer, so the write ends only once the client reads the body.
    String start = "HTTP/1.1 200 OK\r\nContent-Length: 99999999\r\n\r\n" + " ".repeat(16 << 20);
    assertCancelCloses(start, true);
    assertCancelCloses(start, false);
  }

  private static void assertCancelCloses(String replySoFar, boolean mayInterrupt) throws Exception {
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    try (ServerSocket listener = new ServerSocket(0, 1, loopback)) {
      listener.setSoTimeout((int) LIMIT.toMillis());
      URI uri = URI.create("http://127.0.0.1:" + listener.getLocalPort());
      var call = new WorldClockClient(uri).search("tok");
      try (Socket socket = listener.accept()) {
        socket.setSoTimeout((int) LIMIT.toMillis());
        var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        assertThat(in.lines().takeWhile(line -> !line.isEmpty()).toList())
            .startsWith("GET /zones?q=tok HTTP/1.1");
        socket.getOutputStream().write(replySoFar.getBytes(UTF_8));

        assertThat(call.cancel(mayInterrupt)).isTrue();

        assertThat(readOrReset(in)).isEqualTo(-1);
      }
    }
  }

  private static int readOrReset(BufferedReader in) throws Exception {
    try {
      return in.read();
    } catch (SocketException closedWithUnreadData) {
      return -1;
    }
  }
}
