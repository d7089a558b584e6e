package dev.asyncstate.samples.console;

import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.Zone;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A new favourite shows before the server answers, and goes again if the server refuses it. */
final class FavouritesScene implements Scene {
  @Override
  public String title() {
    return "add favourites optimistically";
  }

  @Override
  public void play(WorldClockServer server, WorldClockClient api, Timeline timeline)
      throws Exception {
    server.controls().setFavouriteLimit(1);
    List<Zone> wanted = List.of(api.search("oslo").get().get(0), api.search("lima").get().get(0));
    try (var favourites =
        Source.<Void, List<Zone>>builder().async(ctx -> api.favourites()).build()) {
      timeline.watch(favourites, Timeline::cities);
      favourites.run();
      timeline.await(favourites, Status.SUCCESS);

      for (Zone zone : wanted) {
        timeline.note("adding " + zone.city() + ", which shows at once");
        timeline.await(
            favourites
                .updateOptimistically(zones -> with(zones, zone), () -> api.addFavourite(zone.id()))
                .handle(
                    (saved, error) ->
                        error == null ? "saved" : "rolled back. " + error.getMessage())
                .thenAccept(timeline::note));
      }
    }
  }

  /** Adds only if absent, because the change is applied again to whatever a reload brings. */
  private static List<Zone> with(@Nullable List<Zone> zones, Zone zone) {
    return zones == null
        ? List.of(zone)
        : Stream.concat(zones.stream(), Stream.of(zone)).distinct().toList();
  }
}
