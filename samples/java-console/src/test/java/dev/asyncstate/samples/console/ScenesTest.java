package dev.asyncstate.samples.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.samples.server.Endpoint;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.Zone;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScenesTest {
  private final WorldClockServer server =
      WorldClockServer.start(Clock.fixed(Instant.parse("2024-01-15T12:00:00Z"), ZoneOffset.UTC));

  @AfterEach
  void stopServer() {
    server.close();
  }

  @Test
  void searchDebouncesDropsTheSupersededConnectionAndHonoursRetryAfter() throws Exception {
    Duration debounce = Duration.ofMillis(150);
    Duration skipPending = Duration.ofMillis(250);
    Duration retryAfter = Duration.ofSeconds(1);
    SteppedTime time = new SteppedTime();
    FutureTask<List<String>> lines = new FutureTask<>(() -> play(new SearchScene(time)));
    new Thread(lines).start();

    time.elapse(3, debounce); // l, li, lis
    time.elapse(1, skipPending);
    time.elapse(1, debounce); // lisb
    time.elapse(1, debounce); // oslo
    time.awaitTimers(1, skipPending);
    time.elapse(1, retryAfter);
    time.elapse(1, debounce); // tokyo

    assertThat(lines.get())
        .containsExactly(
            "initial",
            "- three quick keys, and a slow server",
            "pending \"lis\"",
            "pending \"lisb\"",
            "- the server lost the superseded search",
            "success \"lisb\" Lisbon",
            "- the server answers 503 once, with Retry-After: 1",
            "pending \"oslo\" (keeps Lisbon)",
            "pending \"oslo\" attempt 2 (keeps Lisbon)",
            "success \"oslo\" Oslo",
            "- a quick answer needs no spinner",
            "success \"tokyo\" Tokyo");
    // lis, lisb, oslo twice and tokyo; l and li were never sent.
    assertThat(server.traffic().requests(Endpoint.SEARCH)).isEqualTo(5);
    assertThat(server.traffic().disconnects(Endpoint.SEARCH)).isOne();
  }

  @Test
  void pollingStopsAfterThreeAnswers() throws Exception {
    String answer = "success \"Asia/Tokyo\" 21:00:00.0";
    assertThat(withoutPending(play(new PollScene())))
        .containsExactly("initial", answer, answer, answer, "- stopped after 3 polls");
    assertThat(server.traffic().requests(Endpoint.TIME)).isEqualTo(3);
  }

  @Test
  void oneRequestStreamsThreeValues() throws Exception {
    String event = "success \"Africa/Nairobi\" 15:00:00.0";
    assertThat(play(new StreamScene()))
        .containsExactly(
            "initial",
            "pending \"Africa/Nairobi\"",
            event,
            event,
            event,
            "- the server ended the stream");
    assertThat(server.traffic().requests(Endpoint.STREAM)).isOne();
  }

  @Test
  void aFailureKeepsTheLastValue() throws Exception {
    assertThat(withoutPending(play(new FailureScene())))
        .containsExactly(
            "initial",
            "success \"America/Lima\" 07:00:00.0",
            "- the server fails once",
            "failure \"America/Lima\" Simulated failure 503 (keeps 07:00:00.0)",
            "success \"America/Lima\" 07:00:00.0");
  }

  @Test
  void closingAbortsTheRequest() throws Exception {
    assertThat(play(new AbortScene()))
        .containsExactly(
            "initial",
            "pending \"Europe/Oslo\"",
            "- closing the source",
            "aborted \"Europe/Oslo\" closed",
            "- the server lost the connection");
    assertThat(server.traffic().disconnects(Endpoint.TIME)).isOne();
  }

  @Test
  void aFavouriteShowsAtOnceAndARefusedOneIsRolledBack() throws Exception {
    assertThat(withoutPending(play(new FavouritesScene())))
        .containsExactly(
            "initial",
            "success none",
            "- adding Oslo, which shows at once",
            "success Oslo",
            "- saved",
            "- adding Lima, which shows at once",
            "success Oslo, Lima",
            "success Oslo",
            "- rolled back. Too many favourites: the limit is 1");
    assertThat(new WorldClockClient(server.uri()).favourites().get())
        .extracting(Zone::city)
        .containsExactly("Oslo");
  }

  @Test
  void eachPageJoinsTheOnesBefore() throws Exception {
    assertThat(withoutPending(play(new PagingScene())))
        .containsExactly(
            "initial",
            "success Abidjan, Accra",
            "- scrolling to the end of the first page",
            "success Abidjan, Accra, ACT, Adak");
    assertThat(server.traffic().requests(Endpoint.PAGE)).isEqualTo(2);
  }

  @Test
  void aRestartAnswersFromDiskAndLeavesNoFiles(@TempDir Path temporaryFiles) throws Exception {
    assertThat(withoutPending(play(new RestartScene(temporaryFiles))))
        .containsExactly(
            "initial",
            "success \"lisb\" Lisbon",
            "- restarting: a new source over the same directory",
            "initial",
            "success \"lisb\" Lisbon",
            "- requests for both searches: 1");
    assertThat(server.traffic().requests(Endpoint.SEARCH)).isOne();
    assertThat(temporaryFiles).isEmptyDirectory();
  }

  @Test
  void theyPlayWithNoKotlinOnTheClassPath() {
    assertThatThrownBy(() -> Class.forName("kotlin.Unit"))
        .isInstanceOf(ClassNotFoundException.class);
  }

  private List<String> play(Scene scene) throws Exception {
    List<String> lines = new CopyOnWriteArrayList<>();
    Timeline timeline = new Timeline(line -> lines.add(line.replaceAll(" +", " ")));
    scene.play(server, new WorldClockClient(server.uri()), timeline);
    return lines;
  }

  /** A reply that is not held can arrive before {@code run} returns, and then no Pending shows. */
  private static List<String> withoutPending(List<String> lines) {
    return lines.stream().filter(line -> !line.startsWith("pending")).toList();
  }
}
