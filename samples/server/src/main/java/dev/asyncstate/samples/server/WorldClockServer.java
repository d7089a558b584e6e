package dev.asyncstate.samples.server;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Clock;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The world-clock service, on a free loopback port. It keeps the JVM alive until it is closed. It
 * serves up to 256 requests at a time, and drops the connections of any more.
 */
public final class WorldClockServer implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final int MAX_OPEN_REQUESTS = 256;

  private final Controls controls = new Controls();
  private final Traffic traffic = new Traffic();
  private final ExecutorService workers =
      new ThreadPoolExecutor(
          0,
          MAX_OPEN_REQUESTS,
          30,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          task -> new Thread(task, "world-clock-server"));
  private final HttpServer http;

  // The address is a literal so that it stays IPv4, and equal to the host in uri().
  @SuppressWarnings("AddressSelection")
  private WorldClockServer(Clock clock) throws IOException {
    Handlers handlers = new Handlers(new ZoneCatalogue(clock), controls);
    http = HttpServer.create(new InetSocketAddress(HOST, 0), MAX_OPEN_REQUESTS);
    http.createContext("/", new Router(handlers, controls, traffic));
    http.setExecutor(workers);
    http.start();
  }

  /** Starts a server that tells the real time. */
  public static WorldClockServer start() {
    return start(Clock.systemUTC());
  }

  /** Starts a server that tells the time of {@code clock}. Latency and ticks stay in real time. */
  public static WorldClockServer start(Clock clock) {
    try {
      return new WorldClockServer(Objects.requireNonNull(clock, "clock"));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot listen on " + HOST, e);
    }
  }

  /** Returns the address to give to a {@link WorldClockClient}. */
  public URI uri() {
    return URI.create("http://" + HOST + ":" + http.getAddress().getPort());
  }

  /** Returns the controls for latency, failures and streams. */
  public Controls controls() {
    return controls;
  }

  /** Returns the counts of requests and lost connections. */
  public Traffic traffic() {
    return traffic;
  }

  /** Stops at once, breaking the connection of every unfinished reply. */
  @Override
  public void close() {
    workers.shutdownNow();
    http.stop(0);
  }
}
