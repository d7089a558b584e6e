package dev.asyncstate.devtools;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Answers HTTP requests. The page's files hold no data, so they alone need no token. */
final class Routes implements HttpHandler {
  static final int MAX_BODY_BYTES = 256 * 1024;

  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; base-uri 'none'; "
          + "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

  private final Guard guard;
  private final Overview overview;
  private final Actions actions;

  Routes(Guard guard, Overview overview, Actions actions) {
    this.guard = guard;
    this.overview = overview;
    this.actions = actions;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      try {
        guard.checkSite(exchange.getRequestHeaders());
        route(exchange);
      } catch (Refusal refusal) {
        sendText(exchange, refusal.status, String.valueOf(refusal.getMessage()));
      } catch (RuntimeException error) {
        sendText(exchange, 500, Json.describe(error));
      }
    }
  }

  private void route(HttpExchange exchange) throws IOException {
    switch (String.valueOf(exchange.getRequestURI().getPath())) {
      case "/" -> sendFile(exchange, "index.html", "text/html");
      case "/page.css" -> sendFile(exchange, "page.css", "text/css");
      case "/page.js" -> sendFile(exchange, "page.js", "text/javascript");
      case "/overview" -> {
        Object view = overview.take(read(exchange).path("filter").asText(""));
        send(exchange, 200, "application/json", Json.PROTOCOL.writeValueAsBytes(view));
      }
      case "/action" -> {
        JsonNode body = read(exchange);
        actions.perform(
            body.path("id").asLong(-1),
            body.path("action").asText(""),
            body.path("value").asText(""));
        sendText(exchange, 200, "Done");
      }
      default -> throw new Refusal(404, "There is no such page");
    }
  }

  private JsonNode read(HttpExchange exchange) throws IOException {
    guard.checkToken(exchange.getRequestHeaders());
    requireMethod(exchange, "POST");
    byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
    if (body.length > MAX_BODY_BYTES) {
      throw new Refusal(413, "A request may hold at most " + MAX_BODY_BYTES + " bytes");
    }
    try {
      return Json.PROTOCOL.readTree(body);
    } catch (JsonProcessingException error) {
      throw new Refusal(400, "The request is not JSON: " + error.getOriginalMessage());
    }
  }

  private static void requireMethod(HttpExchange exchange, String method) {
    if (!exchange.getRequestMethod().equals(method)) {
      exchange.getResponseHeaders().set("Allow", method);
      throw new Refusal(405, "The method must be " + method);
    }
  }

  private static void sendFile(HttpExchange exchange, String name, String type) throws IOException {
    requireMethod(exchange, "GET");
    try (InputStream file = Objects.requireNonNull(Routes.class.getResourceAsStream(name), name)) {
      send(exchange, 200, type, file.readAllBytes());
    }
  }

  private static void sendText(HttpExchange exchange, int status, String text) throws IOException {
    send(exchange, status, "text/plain", text.getBytes(StandardCharsets.UTF_8));
  }

  private static void send(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type + "; charset=utf-8");
    headers.set("Content-Security-Policy", POLICY);
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Referrer-Policy", "no-referrer");
    headers.set("Cross-Origin-Resource-Policy", "same-origin");
    headers.set("Cache-Control", "no-store");
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
  }
}
