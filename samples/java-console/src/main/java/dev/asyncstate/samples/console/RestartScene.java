package dev.asyncstate.samples.console;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.jackson.JacksonCodec;
import dev.asyncstate.samples.server.Endpoint;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.Zone;
import dev.asyncstate.storage.FileStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A cache on disk outlives its source, so the same search after a restart makes no request. */
final class RestartScene implements Scene {
  private final Path temporaryFiles;

  /** The scene makes a directory in this one, and removes it when it ends. */
  RestartScene(Path temporaryFiles) {
    this.temporaryFiles = temporaryFiles;
  }

  @Override
  public String title() {
    return "restart, and answer from disk";
  }

  @Override
  public void play(WorldClockServer server, WorldClockClient api, Timeline timeline)
      throws Exception {
    Path directory = Files.createTempDirectory(temporaryFiles, "asyncstate-demo");
    try {
      startSearchAndQuit(directory, api, timeline);
      timeline.note("restarting: a new source over the same directory");
      startSearchAndQuit(directory, api, timeline);
      timeline.note("requests for both searches: " + server.traffic().requests(Endpoint.SEARCH));
    } finally {
      remove(directory);
    }
  }

  private static void startSearchAndQuit(Path directory, WorldClockClient api, Timeline timeline)
      throws Exception {
    var onDisk =
        CachePolicy.<String, List<String>>builder()
            .freshFor(Duration.ofMinutes(5))
            .storage(
                new FileStorage(directory), JacksonCodec.of(new TypeReference<List<String>>() {}))
            .build();
    try (var search =
        Source.<String, List<String>>builder()
            .blocking(ctx -> api.search(ctx.getArgs()).get().stream().map(Zone::city).toList())
            .cache(onDisk)
            .build()) {
      timeline.await(search.cache().restored());
      timeline.watch(search, cities -> String.join(", ", cities));

      search.run("lisb");
      timeline.await(search, Status.SUCCESS);
      timeline.await(search.cache().flush());
    }
  }

  private static void remove(Path directory) throws IOException {
    try (Stream<Path> paths = Files.walk(directory)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
