package dev.asyncstate.samples.console;

import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.samples.server.Endpoint;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.Zone;
import java.util.List;
import java.util.stream.Collectors;

/** Each key supersedes the search before it, which drops that search's connection. */
final class SearchScene implements Scene {
  @Override
  public String title() {
    return "search while typing";
  }

  @Override
  public void play(WorldClockServer server, WorldClockClient api, Timeline timeline)
      throws Exception {
    try (var search =
        Source.<String, List<Zone>>builder().async(ctx -> api.search(ctx.getArgs())).build()) {
      timeline.watch(search, SearchScene::cities);

      // The typist is faster than the server.
      server.controls().holdReplies();
      int sent = 0;
      for (String text : List.of("l", "lis", "lisb")) {
        search.run(text);
        server.traffic().awaitRequests(Endpoint.SEARCH, ++sent, PATIENCE);
      }
      server.traffic().awaitDisconnects(Endpoint.SEARCH, sent - 1, PATIENCE);
      timeline.note(
          "the server lost "
              + server.traffic().disconnects(Endpoint.SEARCH)
              + " superseded searches");

      server.controls().releaseReplies();
      timeline.await(search, Status.SUCCESS);
    }
  }

  private static String cities(List<Zone> zones) {
    return zones.stream().map(Zone::city).collect(Collectors.joining(", "));
  }
}
