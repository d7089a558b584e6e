package dev.asyncstate.samples.server;

import java.time.ZoneId;

/** What each endpoint answers. A handler refuses a request by throwing {@link ServiceException}. */
final class Handlers {
  private final ZoneCatalogue zones;
  private final Controls controls;

  Handlers(ZoneCatalogue zones, Controls controls) {
    this.zones = zones;
    this.controls = controls;
  }

  Reply answer(Endpoint endpoint, Request request) {
    return switch (endpoint) {
      case SEARCH -> Reply.json(zones.search(request.parameter("q")));
      case TIME -> Reply.json(zones.timeIn(zones.find(request.parameter("zone"))));
      case STREAM -> stream(zones.find(request.parameter("zone")));
    };
  }

  private Reply stream(ZoneId zone) {
    return Reply.events(() -> zones.timeIn(zone), controls.tick(), controls.streamLength());
  }
}
