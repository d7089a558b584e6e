package dev.asyncstate.samples.rendering;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.asyncstate.Registry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Answers {@code GET /TEXT} on loopback with the page of the zones that match the text. */
final class PageServer implements AutoCloseable {
  private final ExecutorService threads = Executors.newFixedThreadPool(8);
  private final HttpServer http;

  PageServer(Registry registry) throws IOException {
    http =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    http.createContext("/", exchange -> answer(registry, exchange));
    http.setExecutor(threads);
    http.start();
  }

  private static void answer(Registry registry, HttpExchange exchange) throws IOException {
    try (exchange) {
      String query = exchange.getRequestURI().getPath().substring(1);
      byte[] page = Page.render(registry, query).getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "text/html; charset=utf-8");
      exchange.sendResponseHeaders(200, page.length);
      exchange.getResponseBody().write(page);
    }
  }

  URI uri() {
    return URI.create("http://127.0.0.1:" + http.getAddress().getPort() + "/");
  }

  @Override
  public void close() {
    http.stop(0);
    threads.shutdownNow();
  }
}
