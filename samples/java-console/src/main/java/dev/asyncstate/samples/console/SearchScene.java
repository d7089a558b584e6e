package dev.asyncstate.samples.console;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Scheduler;
import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.samples.server.Endpoint;
import dev.asyncstate.samples.server.ServiceException;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.Zone;
import java.util.List;

/** A search box: one request for a burst of keys, no flicker, and patience with a busy server. */
final class SearchScene implements Scene {
  // delayFrom allows a null result, but NullAway on JDK 17 misses that in the compiled signature.
  @SuppressWarnings("NullAway")
  private static final RetryPolicy WHEN_BUSY =
      RetryPolicy.exponential(3, ofMillis(50), ofMillis(500))
          .retryIf((error, attempt) -> error instanceof ServiceException e && e.getStatus() >= 500)
          .delayFrom(error -> error instanceof ServiceException e ? e.getRetryAfter() : null);

  private final Scheduler scheduler;

  SearchScene(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  @Override
  public String title() {
    return "search while typing";
  }

  @Override
  public void play(WorldClockServer server, WorldClockClient api, Timeline timeline)
      throws Exception {
    try (var search =
        Source.<String, List<Zone>>builder()
            .async(ctx -> api.search(ctx.getArgs()))
            .debounce(ofMillis(150))
            .skipPendingFor(ofMillis(250))
            .retry(WHEN_BUSY)
            .scheduler(scheduler)
            .build()) {
      timeline.watch(search, Timeline::cities);

      timeline.note("three quick keys, and a slow server");
      server.controls().holdReplies();
      search.run("l");
      search.run("li");
      search.run("lis");
      timeline.await(search, Status.PENDING, "lis");
      server.traffic().awaitRequests(Endpoint.SEARCH, 1, PATIENCE);

      search.run("lisb");
      timeline.await(search, Status.PENDING, "lisb");
      server.traffic().awaitDisconnects(Endpoint.SEARCH, 1, PATIENCE);
      timeline.note("the server lost the superseded search");
      server.controls().releaseReplies();
      timeline.await(search, Status.SUCCESS, "lisb");

      timeline.note("the server answers 503 once, with Retry-After: 1");
      server.controls().failNext(1, 503, ofSeconds(1));
      search.run("oslo");
      timeline.await(search, Status.SUCCESS, "oslo");

      timeline.note("a quick answer needs no spinner");
      search.run("tokyo");
      timeline.await(search, Status.SUCCESS, "tokyo");
    }
  }
}
