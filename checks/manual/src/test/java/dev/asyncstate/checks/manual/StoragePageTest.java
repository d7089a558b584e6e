package dev.asyncstate.checks.manual;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Source;
import dev.asyncstate.jackson.JacksonCodec;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.Zone;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.FileStorage;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoragePageTest {
  @TempDir Path dataDir;

  private Source<String, List<Zone>> start(WorldClockClient api) {
    Codec<List<Zone>> codec = JacksonCodec.of(new TypeReference<List<Zone>>() {});
    CachePolicy<String, List<Zone>> policy =
        CachePolicy.<String, List<Zone>>builder()
            .freshFor(Duration.ofHours(1))
            .storage(new FileStorage(dataDir.resolve("search")), codec)
            .build();
    Source<String, List<Zone>> search =
        Source.<String, List<Zone>>builder()
            .async(run -> api.search(run.getArgs()))
            .cache(policy)
            .build();
    return search;
  }

  @Test
  void aRestartAnswersWithTheServerGone() throws Exception {
    WorldClockClient api;
    List<Zone> found;
    try (WorldClockServer server = WorldClockServer.start()) {
      api = new WorldClockClient(server.uri());
      try (Source<String, List<Zone>> search = start(api)) {
        found = search.run("lisbon").get();
      }
    }

    try (Source<String, List<Zone>> restarted = start(api)) {
      assertThat(restarted.run("lisbon").get()).hasSize(1).isEqualTo(found);
    }
  }
}
