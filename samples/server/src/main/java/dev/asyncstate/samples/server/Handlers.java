package dev.asyncstate.samples.server;

import java.time.ZoneId;
import java.util.List;

/** What each endpoint answers. A handler refuses a request by throwing {@link ServiceException}. */
final class Handlers {
  private final ZoneCatalogue zones;
  private final ZonePages pages;
  private final Favourites favourites = new Favourites();
  private final Tokens tokens = new Tokens();
  private final Controls controls;

  Handlers(ZoneCatalogue zones, Controls controls) {
    this.zones = zones;
    this.pages = new ZonePages(zones);
    this.controls = controls;
  }

  Reply answer(Endpoint endpoint, Request request) {
    return switch (endpoint) {
      case SEARCH -> Reply.json(zones.search(request.parameter("q")));
      case TIME -> Reply.json(zones.timeIn(zones.find(request.parameter("zone"))));
      case STREAM -> stream(zones.find(request.parameter("zone")));
      case PAGE ->
          Reply.json(
              pages.page(request.parameter("cursor"), request.count("limit", ZonePages.MAX_LIMIT)));
      case FAVOURITES -> listOf(favourites.list());
      case ADD_FAVOURITE ->
          listOf(
              favourites.add(
                  zones.findPlace(request.parameter("zone")), controls.favouriteLimit()));
      case REMOVE_FAVOURITE ->
          listOf(favourites.remove(zones.findPlace(request.parameter("zone"))));
      case NEW_TOKEN -> Reply.json(tokens.issue());
      case MEMBER_TIME -> {
        tokens.check(request.header("Authorization"));
        yield answer(Endpoint.TIME, request);
      }
    };
  }

  private Reply listOf(List<String> ids) {
    return Reply.json(zones.describe(ids));
  }

  private Reply stream(ZoneId zone) {
    return Reply.events(() -> zones.timeIn(zone), controls.tick(), controls.streamLength());
  }
}
