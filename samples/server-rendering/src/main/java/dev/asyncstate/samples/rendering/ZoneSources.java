package dev.asyncstate.samples.rendering;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Registry;
import dev.asyncstate.SourceKey;
import dev.asyncstate.jackson.JacksonCodec;
import dev.asyncstate.jackson.SnapshotJson;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.Zone;
import java.time.Duration;
import java.util.List;

/** The keys, definitions and wire format that server and client share. */
final class ZoneSources {
  static final SourceKey<String, List<Zone>> SEARCH = SourceKey.of("search", "zones");

  static final SnapshotJson JSON =
      SnapshotJson.create()
          .with(
              SEARCH,
              JacksonCodec.of(String.class),
              JacksonCodec.of(new TypeReference<List<Zone>>() {}));

  private ZoneSources() {}

  static Registry create(WorldClockClient api) {
    CachePolicy<String, List<Zone>> cache =
        CachePolicy.<String, List<Zone>>builder().freshFor(Duration.ofMinutes(5)).build();
    Registry registry =
        Registry.builder()
            .defaults(source -> source.timeout(Duration.ofSeconds(30)))
            .onFailure((key, error) -> System.err.println(key + " failed: " + error))
            .build();
    registry.register(
        SEARCH, source -> source.cache(cache).async(run -> api.search(run.getArgs())));
    return registry;
  }
}
