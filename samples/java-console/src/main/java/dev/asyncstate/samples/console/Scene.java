package dev.asyncstate.samples.console;

import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import java.time.Duration;

/** One short story of the demo. It moves on when something has happened, never after a sleep. */
interface Scene {
  /** How long a scene waits for any one event before it gives up. */
  Duration PATIENCE = Duration.ofSeconds(30);

  String title();

  void play(WorldClockServer server, WorldClockClient api, Timeline timeline) throws Exception;
}
