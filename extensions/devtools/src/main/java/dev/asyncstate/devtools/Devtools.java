package dev.asyncstate.devtools;

import com.sun.net.httpserver.HttpServer;
import dev.asyncstate.Registry;
import dev.asyncstate.Subscription;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;

/**
 * A web page on the loopback address that shows a registry's sources and runs, and acts on them.
 * Watching subscribes to no source. Its threads never keep the JVM alive.
 */
public final class Devtools implements AutoCloseable {
  private final Workers workers = new Workers(Duration.ofSeconds(10));
  private final HttpServer server;
  private final Subscription recording;
  private final URI uri;

  Devtools(DevtoolsBuilder options) {
    RunHistory history = new RunHistory(options.historySize);
    Json json = new Json(options.mapper);
    Handles handles = new Handles();
    Overview overview = new Overview(options.registry, history, handles, json);
    Actions actions = new Actions(handles, json, Map.copyOf(options.types));
    server = workers.listen(options.port);
    Guard guard = new Guard(server.getAddress().getPort());
    server.createContext("/", new Routes(guard, overview, actions));
    uri = guard.link();
    recording = options.registry.subscribeToRuns(history::record);
  }

  /** Serves the page on a free port. */
  public static Devtools start(Registry registry) {
    return builder(registry).start();
  }

  /** Returns a builder, for options. */
  public static DevtoolsBuilder builder(Registry registry) {
    return new DevtoolsBuilder(Objects.requireNonNull(registry, "registry must not be null"));
  }

  /**
   * Returns the link to open. It holds the token: whoever has it can read and write the sources.
   */
  public URI getUri() {
    return uri;
  }

  /** Stops the server and the recording. The registry stays open. */
  @Override
  public void close() {
    recording.close();
    server.stop(0);
    workers.close();
  }

  /** Leaves out the token, so that it can be logged. */
  @Override
  public String toString() {
    return "Devtools(" + uri.getAuthority() + ")";
  }
}
