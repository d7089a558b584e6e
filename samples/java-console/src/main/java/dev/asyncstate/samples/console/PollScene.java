package dev.asyncstate.samples.console;

import dev.asyncstate.Poller;
import dev.asyncstate.Source;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.ZoneTime;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** Polls until the third answer. */
final class PollScene implements Scene {
  @Override
  public String title() {
    return "poll a clock";
  }

  @Override
  public void play(WorldClockServer server, WorldClockClient api, Timeline timeline)
      throws Exception {
    try (var clock =
        Source.<String, ZoneTime>builder().async(ctx -> api.time(ctx.getArgs())).build()) {
      timeline.watch(clock, Timeline::clockFace);

      var answers = new AtomicInteger();
      var stopped = new CompletableFuture<Boolean>();
      Poller poller =
          clock
              .poller("Asia/Tokyo")
              .every(Duration.ofMillis(100))
              .until(outcome -> answers.incrementAndGet() == 3)
              .onClose(() -> stopped.complete(true))
              .start();
      timeline.await(stopped);
      timeline.note("stopped after " + poller.getRunCount() + " polls");
    }
  }
}
