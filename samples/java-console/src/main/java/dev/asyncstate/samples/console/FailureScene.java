package dev.asyncstate.samples.console;

import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.ZoneTime;

/** A failed refresh keeps the last good value, and the next one recovers. */
final class FailureScene implements Scene {
  @Override
  public String title() {
    return "meet a failure";
  }

  @Override
  public void play(WorldClockServer server, WorldClockClient api, Timeline timeline)
      throws Exception {
    try (var clock =
        Source.<String, ZoneTime>builder().async(ctx -> api.time(ctx.getArgs())).build()) {
      timeline.watch(clock, Timeline::clockFace);

      clock.run("America/Lima");
      timeline.await(clock, Status.SUCCESS);

      timeline.note("the server fails once");
      server.controls().failNext(1, 503);
      clock.refresh();
      timeline.await(clock, Status.FAILURE);

      clock.refresh();
      timeline.await(clock, Status.SUCCESS);
    }
  }
}
