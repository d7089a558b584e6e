package dev.asyncstate.samples.server;

import java.util.List;

/**
 * Cuts the catalogue into pages. A cursor names a zone and a side of it, so that neighbouring pages
 * meet with no gap or overlap even when their limits differ.
 */
final class ZonePages {
  static final int MAX_LIMIT = 100;

  private static final String AFTER = "after:";
  private static final String BEFORE = "before:";

  private final ZoneCatalogue zones;
  private final List<String> ids;

  ZonePages(ZoneCatalogue zones) {
    this.zones = zones;
    this.ids = zones.placesByCity();
  }

  ZonePage page(String cursor, int limit) {
    if (cursor.startsWith(BEFORE)) {
      int end = indexOf(cursor, BEFORE);
      return slice(Math.max(0, end - limit), end, cursor);
    }
    int start = cursor.equals(ZonePage.FIRST) ? 0 : indexOf(cursor, AFTER) + 1;
    return slice(start, Math.min(ids.size(), start + limit), cursor);
  }

  private int indexOf(String cursor, String side) {
    int index = cursor.startsWith(side) ? ids.indexOf(cursor.substring(side.length())) : -1;
    if (index < 0) {
      throw unknown(cursor);
    }
    return index;
  }

  private ZonePage slice(int start, int end, String cursor) {
    if (start == end) {
      // No page gives out a cursor that points past an end of the list.
      throw unknown(cursor);
    }
    return new ZonePage(
        zones.describe(ids.subList(start, end)),
        start == 0 ? null : BEFORE + ids.get(start),
        end == ids.size() ? null : AFTER + ids.get(end - 1));
  }

  private static ServiceException unknown(String cursor) {
    return new ServiceException(400, "Parameter cursor is not one that a page gave: " + cursor);
  }
}
