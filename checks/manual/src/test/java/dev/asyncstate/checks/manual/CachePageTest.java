package dev.asyncstate.checks.manual;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Cache;
import dev.asyncstate.CacheEntry;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.LiveState;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.Subscription;
import dev.asyncstate.testing.VirtualTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CachePageTest {
  private final VirtualTime time = new VirtualTime();
  private final List<CompletableFuture<String>> requests = new ArrayList<>();
  private final SourceBuilder<String, String> builder =
      Source.<String, String>builder().async(ctx -> request()).scheduler(time);
  private final Source<String, String> weather = cachedWeather();

  private Source<String, String> cachedWeather() {
    var policy =
        CachePolicy.builder()
            .freshFor(ofSeconds(30))
            .maximumSize(500)
            .staleWhileRevalidate()
            .build();
    Source<String, String> weather = builder.cache(policy).build();
    return weather;
  }

  @Test
  void entriesAreWrittenPrefetchedAndObserved() {
    List<String> log = new ArrayList<>();
    Cache<String, String> cache = weather.cache();
    Subscription events =
        cache.subscribe(event -> log.add(event.getType() + " " + event.getArgs()));
    cache.put("Oslo", "snow");
    cache.prefetch("Lima");
    String known = cache.get("Oslo");

    requests.get(0).complete("fog");
    events.close();
    assertThat(known).isEqualTo("snow");
    assertThat(log).containsExactly("WRITTEN Oslo", "WRITTEN Lima");
  }

  @Test
  void theListingFollowsTheCache() {
    LiveState<List<String>> cities =
        weather.cache().entries().select(all -> all.stream().map(CacheEntry::getArgs).toList());

    assertThat(cities.getState()).isEmpty();
    weather.cache().put("Oslo", "snow");
    assertThat(cities.getState()).containsExactly("Oslo");
  }

  @Test
  void invalidationsRefreshAndAClearAborts() {
    weather.cache().put("Oslo", "snow");
    weather.subscribe(state -> {});
    weather.run("Oslo");

    weather.invalidate("Oslo"); // one key
    weather.invalidate(); // every key
    weather.clear(); // at log-out

    // The second invalidation leaves the reload of the first to land.
    assertThat(requests).hasSize(1).allMatch(CompletableFuture::isCancelled);
    assertThat(weather.cache().getSize()).isZero();
  }

  @Test
  void twoLoadsShareOneRequest() throws InterruptedException {
    Run<String, String> screen = weather.load("Oslo");
    Run<String, String> worker = weather.load("Oslo");
    screen.abort(); // the worker still gets the value, from the one call

    assertThat(requests).hasSize(1);
    requests.get(0).complete("snow");
    assertThat(worker.get()).isEqualTo("snow");
  }

  private CompletableFuture<String> request() {
    CompletableFuture<String> reply = new CompletableFuture<>();
    requests.add(reply);
    return reply;
  }
}
