package dev.asyncstate.samples.server;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/** Takes each request to its endpoint, by way of the controls and the traffic counts. */
final class Router implements HttpHandler {
  private final Handlers handlers;
  private final Controls controls;
  private final Traffic traffic;

  Router(Handlers handlers, Controls controls, Traffic traffic) {
    this.handlers = handlers;
    this.controls = controls;
    this.traffic = traffic;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    String method = exchange.getRequestMethod();
    String path = exchange.getRequestURI().getPath();
    try {
      for (Endpoint endpoint : Endpoint.values()) {
        if (endpoint.method.equals(method) && endpoint.path.equals(path)) {
          serve(endpoint, exchange);
          return;
        }
      }
      Reply unknown = Reply.error(new ServiceException(404, "No endpoint " + method + " " + path));
      new ReplyWriter(exchange).send(unknown, new CountDownLatch(0), Duration.ZERO);
    } catch (InterruptedException closing) {
      // With the flag set, the close below breaks the connection: a cut reply never looks whole.
      Thread.currentThread().interrupt();
    } finally {
      exchange.close();
    }
  }

  private void serve(Endpoint endpoint, HttpExchange exchange)
      throws IOException, InterruptedException {
    // Read the controls before counting: whoever waits for the count may change them next.
    CountDownLatch gate = controls.gate();
    Duration latency = controls.latency();
    Reply reply = answer(endpoint, new Request(exchange));
    traffic.recordRequest(endpoint);
    try {
      new ReplyWriter(exchange).send(reply, gate, latency);
    } catch (IOException lost) {
      if (!Thread.currentThread().isInterrupted()) {
        traffic.recordDisconnect(endpoint);
      }
      throw lost;
    }
  }

  private Reply answer(Endpoint endpoint, Request request) {
    try {
      controls.throwIfFailing();
      return handlers.answer(endpoint, request);
    } catch (ServiceException error) {
      return Reply.error(error);
    }
  }
}
