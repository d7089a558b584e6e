package dev.asyncstate.samples.console;

import dev.asyncstate.Source;
import dev.asyncstate.samples.server.Endpoint;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.ZoneTime;

/** Closing a source aborts its run, which drops the connection. */
final class AbortScene implements Scene {
  @Override
  public String title() {
    return "leave before the answer";
  }

  @Override
  public void play(WorldClockServer server, WorldClockClient api, Timeline timeline)
      throws Exception {
    server.controls().holdReplies();
    try (var clock =
        Source.<String, ZoneTime>builder().async(ctx -> api.time(ctx.getArgs())).build()) {
      timeline.watch(clock, Timeline::clockFace);

      clock.run("Europe/Oslo");
      server.traffic().awaitRequests(Endpoint.TIME, 1, PATIENCE);
      timeline.note("closing the source");
    }
    server.traffic().awaitDisconnects(Endpoint.TIME, 1, PATIENCE);
    timeline.note("the server lost the connection");
  }
}
