package dev.asyncstate.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CacheEvent;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Source;
import dev.asyncstate.Status;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Listeners that run between the steps of a clear stand in for another thread. */
class ClearRaceTest {
  private final Source<String, String> source =
      Source.<String, String>builder()
          .sync(
              context ->
                  context.getLastSuccess() == null
                      ? context.getArgs()
                      : context.getLastSuccess().getData() + " and more")
          .cache(CachePolicy.<String, String>builder().freshFor(Duration.ofHours(1)).build())
          .build();

  @Test
  void aRunThatBuildsOnDataWhichIsBeingClearedIsNotCached() {
    source.run("secret");
    source
        .cache()
        .subscribe(
            event -> {
              if (event.getType() == CacheEvent.Type.CLEARED) {
                source.refresh();
              }
            });

    source.clear();

    assertThat(source.cache().get("secret")).isNull();
  }

  @Test
  void aRunOnASourceThatTheClearHasResetIsCached() {
    source.run("secret");
    source.cache().prefetch("other");
    source.subscribe(
        Status.INITIAL,
        initial -> {
          source.run("new");
          source.cache().prefetch("next");
        });

    source.clear();

    assertThat(source.cache().get("new")).isEqualTo("new");
    assertThat(source.cache().get("next")).isEqualTo("next");
  }
}
