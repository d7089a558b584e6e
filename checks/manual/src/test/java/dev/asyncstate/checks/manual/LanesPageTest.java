package dev.asyncstate.checks.manual;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.ForkOption;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.Subscription;
import dev.asyncstate.testing.VirtualTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LanesPageTest {
  private final VirtualTime time = new VirtualTime();
  private final List<CompletableFuture<String>> requests = new ArrayList<>();
  private final List<String> shown = new ArrayList<>();
  private final SourceBuilder<String, String> builder =
      Source.<String, String>builder().async(ctx -> request()).scheduler(time);
  private final Source<String, String> weather =
      builder.cache(CachePolicy.<String, String>builder().build()).build();

  @Test
  void aBoundSourceLoadsForItsSubscriber() {
    Source<String, String> oslo = weather.of("Oslo");
    Subscription row =
        oslo.subscribe(state -> show(state)); // loads, unless a fresh value is cached

    requests.get(0).complete("snow");
    row.close();
    assertThat(shown).endsWith("snow");
  }

  @Test
  void lanesRunSideBySide() {
    Source<String, String> left = weather.lane("left");
    Source<String, String> right = weather.lane("right");
    left.run("Oslo");
    right.run("Lima"); // does not supersede Oslo

    assertThat(requests).hasSize(2).noneMatch(CompletableFuture::isCancelled);
  }

  @Test
  void anIdleLaneIsEvicted() {
    Source<String, String> rows = builder.keepIdleLanes(200, ofSeconds(30)).build();

    rows.lane(1).set("snow");
    assertThat(rows.getLanes()).containsOnlyKeys(1);
    time.advanceBy(ofSeconds(30));
    assertThat(rows.getLanes()).isEmpty();
  }

  @Test
  void aForkKeepsTheStateAndSharesTheCache() {
    weather.run("Oslo");
    requests.get(0).complete("snow");

    Source<String, String> preview = weather.fork(ForkOption.KEEP_STATE, ForkOption.SHARE_CACHE);

    assertThat(preview.getState().getData()).isEqualTo("snow");
    assertThat(preview.cache().isFresh("Oslo")).isTrue();
  }

  private void show(AsyncState<String, String> state) {
    shown.add(state.getData());
  }

  private CompletableFuture<String> request() {
    CompletableFuture<String> reply = new CompletableFuture<>();
    requests.add(reply);
    return reply;
  }
}
