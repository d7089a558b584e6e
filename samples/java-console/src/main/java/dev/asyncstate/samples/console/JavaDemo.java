package dev.asyncstate.samples.console;

import dev.asyncstate.Scheduler;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Plays each scene against a world-clock server of its own, and prints what happens. */
public final class JavaDemo {
  private static final List<Scene> SCENES =
      List.of(
          new SearchScene(Scheduler.system()),
          new PollScene(),
          new StreamScene(),
          new FailureScene(),
          new AbortScene(),
          new FavouritesScene(),
          new PagingScene(),
          new RestartScene(Path.of(System.getProperty("java.io.tmpdir"))));

  private JavaDemo() {}

  /** Takes no arguments. */
  public static void main(String[] args) throws Exception {
    for (Scene scene : SCENES) {
      System.out.printf("%nJava: %s%n", scene.title());
      try (WorldClockServer server = WorldClockServer.start()) {
        server.controls().setLatency(Duration.ofMillis(80));
        scene.play(server, new WorldClockClient(server.uri()), Timeline.onConsole());
      }
    }
  }
}
