package dev.asyncstate.samples.console;

import dev.asyncstate.Source;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.ZoneTime;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Each server-sent event is a Success, until the server ends the stream. */
final class StreamScene implements Scene {
  @Override
  public String title() {
    return "follow a stream";
  }

  @Override
  public void play(WorldClockServer server, WorldClockClient api, Timeline timeline)
      throws Exception {
    server.controls().setTick(Duration.ofMillis(100));
    server.controls().setStreamLength(3);
    var ended = new CompletableFuture<Boolean>();
    try (var clock =
        Source.<String, ZoneTime>builder().stream(
                ctx -> {
                  ctx.onAbort(api.follow(ctx.getArgs(), ctx::emit, ctx::complete, ctx::fail));
                  ctx.onFinish(() -> ended.complete(true));
                })
            .build()) {
      timeline.watch(clock, Timeline::clockFace);

      server.controls().holdReplies();
      clock.run("Africa/Nairobi");
      server.controls().releaseReplies();
      timeline.await(ended);
      timeline.note("the server ended the stream");
    }
  }
}
