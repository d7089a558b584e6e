package dev.asyncstate.devtools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import dev.asyncstate.Registry;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ServerTest {
  record Point(int x, int y) {}

  private static final SourceKey<String, List<Point>> POINTS = SourceKey.of("points");
  private final Registry registry = Registry.builder().build();
  private final Source<String, Object> echo =
      registry.register(SourceKey.<String, Object>of("echo"), b -> b.sync(ctx -> ctx.getArgs()));
  private Devtools devtools;

  @BeforeEach
  void start() {
    devtools = Devtools.start(registry);
  }

  @AfterEach
  void stop() {
    devtools.close();
    registry.close();
  }

  private String host() {
    return "Host: " + devtools.getUri().getAuthority() + "\r\n";
  }

  private String token() {
    return "Authorization: Bearer " + devtools.getUri().getFragment() + "\r\n";
  }

  private Socket open(String line, String headers, String body) throws IOException {
    Socket socket = new Socket(devtools.getUri().getHost(), devtools.getUri().getPort());
    String request =
        line
            + " HTTP/1.1\r\n"
            + headers
            + "Connection: close\r\nContent-Length: "
            + body.length()
            + "\r\n\r\n"
            + body;
    socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
    return socket;
  }

  private String send(String line, String headers, String body) throws IOException {
    try (Socket socket = open(line, headers, body)) {
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private String post(String path, Map<String, ?> body) throws IOException {
    return send("POST " + path, host() + token(), Json.PROTOCOL.writeValueAsString(body));
  }

  private JsonNode overview(String filter) throws IOException {
    String reply = post("/overview", Map.of("filter", filter));
    assertThat(reply).startsWith("HTTP/1.1 200");
    return Json.PROTOCOL.readTree(reply.substring(reply.indexOf("\r\n\r\n")));
  }

  private String set(String name, String value) throws IOException {
    long id = overview("{name: {equals: '" + name + "'}}").at("/sources/0/id").asLong();
    return post("/action", Map.of("id", id, "action", "set", "value", value));
  }

  @Test
  void dataAndActionsNeedTheToken() throws IOException {
    for (String line : List.of("POST /overview", "POST /action")) {
      assertThat(send(line, host(), "{}")).startsWith("HTTP/1.1 401");
      assertThat(send(line, host() + "Authorization: Bearer 00\r\n", "{}"))
          .startsWith("HTTP/1.1 401");
    }
    String secret = devtools.getUri().getFragment();
    assertThat(send("GET /", host(), ""))
        .contains("200 OK", "default-src 'none'", "no-referrer")
        .doesNotContain(secret);
    assertThat(devtools.toString()).doesNotContain(secret);
  }

  @Test
  void aForeignHostOrOriginIsRefusedEvenWithTheToken() throws IOException {
    for (String site :
        List.of(
            "",
            "Host: other.test:" + devtools.getUri().getPort() + "\r\n",
            host() + "Origin: http://other.test\r\n",
            host() + "Origin: null\r\n")) {
      assertThat(send("POST /overview", site + token(), "{}")).startsWith("HTTP/1.1 403");
    }
  }

  @Test
  void badRequestsAreRefusedWithTheirCause() throws IOException {
    assertThat(send("GET /action", host() + token(), "")).startsWith("HTTP/1.1 405");
    assertThat(send("GET /Guard.class", host(), "")).startsWith("HTTP/1.1 404");
    assertThat(send("POST /action", host() + token(), "{")).startsWith("HTTP/1.1 400");
    assertThat(send("POST /action", host() + token(), " ".repeat(Routes.MAX_BODY_BYTES + 1)))
        .startsWith("HTTP/1.1 413");
    assertThat(post("/overview", Map.of("filter", "[1"))).contains("400", "JSON object");
    assertThat(post("/action", Map.of("id", 99, "action", "abort"))).contains("404", "gone");
  }

  @Test
  void setReadsTheDeclaredTypeOrThatOfThePresentValue() throws IOException {
    var points = registry.register(POINTS, b -> b.initialValue(List.of()));
    assertThat(set("points", "[]")).contains("409", "valueType");
    echo.set(new Point(1, 2));
    assertThat(set("echo", "null")).startsWith("HTTP/1.1 400");
    assertThat(set("echo", "{\"@class\":\"java.lang.String\"}")).startsWith("HTTP/1.1 400");
    set("echo", "{\"x\":3,\"y\":4}");
    assertThat(echo.getState().getData()).isEqualTo(new Point(3, 4));

    devtools.close();
    devtools =
        Devtools.builder(registry).valueType(POINTS, new TypeReference<List<Point>>() {}).start();
    set("points", "[{\"x\":5,\"y\":6}]");
    assertThat(points.getState().getData()).containsExactly(new Point(5, 6));
  }

  @Test
  void hugeCyclicAndOpaqueValuesAreShownAsBoundedText() throws IOException {
    List<Object> cycle = new ArrayList<>();
    cycle.add(List.of(cycle));
    echo.set(cycle);
    assertThat(overview("").at("/sources/0/data").asText()).contains("cannot be shown");
    echo.set(Collections.nCopies(Integer.MAX_VALUE, "x"));
    assertThat(overview("").at("/sources/0/data").asText())
        .startsWith("[\"x\"")
        .hasSize(Json.MAX_CHARS + 1);
    echo.set(Collections.nCopies(Integer.MAX_VALUE, new Object()));
    assertThat(overview("").at("/sources/0/data").asText()).contains("cannot be shown");
    echo.set(new Object());
    assertThat(overview("").at("/sources/0/data").asText()).startsWith("java.lang.Object@");
  }

  @Test
  void lanesAndHistoryAreBoundedAndTheFilterReachesTheRest() throws IOException {
    for (int i = 0; i < 600; i++) {
      echo.lane(i).subscribe(state -> {});
      echo.lane(i).run("run " + i);
    }
    assertThat(overview("").get("sources")).hasSize(1 + Overview.MAX_LANES_EACH);
    assertThat(overview("").get("runs")).hasSize(Overview.MAX_RUNS);
    assertThat(overview("{lane: {equals: 599}}").at("/sources/0/data").asText())
        .isEqualTo("\"run 599\"");
    assertThat(overview("{lane: {equals: 100}}").get("runs")).hasSize(1);
    assertThat(overview("{lane: {equals: 99}}").get("runs")).isEmpty();
    assertThat(echo.getSubscriberCount()).isZero();
  }

  @Test
  void aLaneThatWasShownCanBeCollected() throws Exception {
    echo.lane("a").run("x");
    var lane = new WeakReference<>(echo.lane("a"));
    assertThat(overview("").at("/sources/1/subscribers").asInt(-1)).isZero();
    echo.removeLane("a");
    for (int i = 0; i < 20 && lane.get() != null; i++) {
      System.gc();
    }
    assertThat(lane.get()).isNull();
  }

  @Test
  void aPageThatNeverReadsHoldsUpNoSourceAndNoOtherPage() throws IOException {
    String big = "\u0001".repeat(Json.MAX_CHARS);
    for (int i = 0; i < Overview.MAX_SOURCES - 1; i++) {
      var source =
          registry.register(SourceKey.<String, String>of("s" + i), b -> b.sync(ctx -> big));
      source.run(big);
      source.lane(big).run(big);
    }
    try (Socket stalled = open("POST /overview", host() + token(), "{}")) {
      assertThat(stalled.getInputStream().read()).isEqualTo('H');
      for (int i = 0; i < 10_000; i++) {
        echo.run("run " + i);
      }
      assertThat(overview("{name: {equals: 'echo'}}").at("/sources/0/data").asText())
          .contains("9999");
    }
  }

  @Test
  void aStuckExchangeIsInterrupted() throws Exception {
    var freed = new CompletableFuture<Throwable>();
    try (Workers workers = new Workers(Duration.ofMillis(500))) {
      workers.execute(
          () ->
              freed.complete(
                  org.assertj.core.api.Assertions.catchThrowable(
                      () -> new CountDownLatch(1).await())));
      assertThat(freed.get()).isInstanceOf(InterruptedException.class);
    }
  }

  @Test
  void itsThreadsAreDaemonsAndCloseFreesThePort() throws IOException {
    overview("");
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().matches("HTTP-Dispatcher|asyncstate-devtools"))
        .isNotEmpty()
        .allMatch(Thread::isDaemon);
    DevtoolsBuilder samePort = Devtools.builder(registry).port(devtools.getUri().getPort());
    assertThatThrownBy(samePort::start).hasMessageContaining("cannot listen");
    devtools.close();
    devtools = samePort.start();
    assertThat(overview("").get("sources")).hasSize(1);
  }
}
