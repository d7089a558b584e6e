package dev.asyncstate.samples.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.HttpResponse.BodySubscribers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/**
 * A client of the world-clock service. Safe from any thread; its threads are daemons.
 *
 * <p>An error reply fails a call with a {@link ServiceException}, and a broken connection with an
 * {@link IOException}. Cancelling a returned future, with either flag, closes its connection.
 */
public final class WorldClockClient {
  private final HttpClient http =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(10))
          .build();
  private final URI server;

  /** An open event stream. */
  public interface Subscription extends AutoCloseable {
    /** Drops the connection without calling the end or error callback. */
    @Override
    void close();
  }

  private interface Decoder<T> {
    T decode(String body) throws IOException;
  }

  /** Creates a client of the service at {@code server}, such as {@link WorldClockServer#uri()}. */
  public WorldClockClient(URI server) {
    if (!"http".equals(server.getScheme()) || server.getHost() == null) {
      throw new IllegalArgumentException("server must be http://HOST:PORT, but was " + server);
    }
    this.server = server;
  }

  /**
   * Finds up to 20 zones whose city or region contains {@code text}, in any case. Cities that start
   * with it come first. Empty text matches every zone; over 100 characters is a 400.
   */
  public CompletableFuture<List<Zone>> search(String text) {
    return sendForZones(request(Endpoint.SEARCH, Map.of("q", text)));
  }

  /**
   * Reads up to {@code limit} zones, from 1 to 100, of the list of them all. The cursor is {@link
   * ZonePage#FIRST} or one from a page. Any other cursor or limit is a 400.
   */
  public CompletableFuture<ZonePage> page(String cursor, int limit) {
    return send(
        request(Endpoint.PAGE, Map.of("cursor", cursor, "limit", Integer.toString(limit))),
        BodyHandlers.ofString(),
        body -> Json.read(body, ZonePage.class));
  }

  /** Reads the favourite zones, oldest first. All clients of a server share them. */
  public CompletableFuture<List<Zone>> favourites() {
    return sendForZones(request(Endpoint.FAVOURITES, Map.of()));
  }

  /**
   * Adds a favourite if it is absent, and gives them all. One too many is a 409 (see {@link
   * Controls#setFavouriteLimit}), an unknown zone a 404, and one with no city, such as UTC, a 400.
   */
  public CompletableFuture<List<Zone>> addFavourite(String zoneId) {
    return sendForZones(request(Endpoint.ADD_FAVOURITE, Map.of("zone", zoneId)));
  }

  /** Removes a favourite if it is present, and gives the rest. Checks the zone as adding does. */
  public CompletableFuture<List<Zone>> removeFavourite(String zoneId) {
    return sendForZones(request(Endpoint.REMOVE_FAVOURITE, Map.of("zone", zoneId)));
  }

  /** Reads the current time in a zone, such as {@code Asia/Tokyo}. An unknown zone is a 404. */
  public CompletableFuture<ZoneTime> time(String zoneId) {
    return send(
        request(Endpoint.TIME, Map.of("zone", zoneId)),
        BodyHandlers.ofString(),
        body -> Json.read(body, ZoneTime.class));
  }

  /** Gets a token for {@link #memberTime}. It expires when anyone gets another. */
  public CompletableFuture<String> newToken() {
    return send(
        request(Endpoint.NEW_TOKEN, Map.of()),
        BodyHandlers.ofString(),
        body -> Json.read(body, String.class));
  }

  /** Like {@link #time}, for members. An expired token is a 401. */
  public CompletableFuture<ZoneTime> memberTime(String zoneId, String token) {
    HttpRequest plain = request(Endpoint.MEMBER_TIME, Map.of("zone", zoneId));
    return send(
        HttpRequest.newBuilder(plain.uri()).header("Authorization", "Bearer " + token).build(),
        BodyHandlers.ofString(),
        body -> Json.read(body, ZoneTime.class));
  }

  /**
   * Follows a zone's time. The callbacks run one at a time: any number of values, then the end or
   * an error. An exception from {@code onValue} drops the connection and goes to {@code onError}.
   */
  public Subscription follow(
      String zoneId, Consumer<ZoneTime> onValue, Runnable onEnd, Consumer<Throwable> onError) {
    TimeEvents events = new TimeEvents(onValue, onEnd, onError);
    BodyHandler<String> handler =
        head ->
            head.statusCode() == 200
                ? BodySubscribers.fromLineSubscriber(events, unused -> "", UTF_8, null)
                : BodySubscribers.ofString(UTF_8);
    events.endWith(send(request(Endpoint.STREAM, Map.of("zone", zoneId)), handler, body -> body));
    return events;
  }

  private HttpRequest request(Endpoint endpoint, Map<String, String> parameters) {
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    parameters.forEach((name, value) -> query.add(name + "=" + URLEncoder.encode(value, UTF_8)));
    return HttpRequest.newBuilder(server.resolve(endpoint.path + query))
        .method(endpoint.method, BodyPublishers.noBody())
        .build();
  }

  private CompletableFuture<List<Zone>> sendForZones(HttpRequest request) {
    return send(request, BodyHandlers.ofString(), body -> List.of(Json.read(body, Zone[].class)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Every outcome is passed on to the result.
  private <T> CompletableFuture<T> send(
      HttpRequest request, BodyHandler<String> handler, Decoder<T> decoder) {
    CompletableFuture<HttpResponse<String>> exchange = http.sendAsync(request, handler);
    CompletableFuture<T> result = new CompletableFuture<>();
    exchange.whenComplete(
        (response, error) -> {
          if (error != null) {
            result.completeExceptionally(
                error instanceof CompletionException ? error.getCause() : error);
            return;
          }
          try {
            if (response.statusCode() != 200) {
              throw failure(response);
            }
            result.complete(decoder.decode(response.body()));
          } catch (IOException | RuntimeException e) {
            result.completeExceptionally(e);
          }
        });
    // The JDK closes the connection only for cancel(true), and Kotlin's await() passes false.
    result.whenComplete(
        (value, error) -> {
          if (!exchange.isDone()) {
            exchange.cancel(true);
          }
        });
    return result;
  }

  private static ServiceException failure(HttpResponse<String> response) {
    Duration retryAfter =
        response
            .headers()
            .firstValue("Retry-After")
            .filter(seconds -> seconds.matches("\\d{1,18}"))
            .map(seconds -> Duration.ofSeconds(Long.parseLong(seconds)))
            .orElse(null);
    String message;
    try {
      message = Json.read(response.body(), Json.Problem.class).message();
    } catch (JsonProcessingException notFromTheService) {
      message = "HTTP " + response.statusCode();
    }
    return new ServiceException(response.statusCode(), message, retryAfter);
  }
}
