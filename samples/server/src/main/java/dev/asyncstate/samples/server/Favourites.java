package dev.asyncstate.samples.server;

import java.time.ZoneId;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The ids of the favourite zones, oldest first. Each write returns the list as it left it. */
final class Favourites {
  private final Set<String> ids = new LinkedHashSet<>();

  synchronized List<String> list() {
    return List.copyOf(ids);
  }

  synchronized List<String> add(ZoneId zone, int limit) {
    if (ids.size() >= limit && !ids.contains(zone.getId())) {
      throw new ServiceException(409, "Too many favourites: the limit is " + limit);
    }
    ids.add(zone.getId());
    return list();
  }

  synchronized List<String> remove(ZoneId zone) {
    ids.remove(zone.getId());
    return list();
  }
}
