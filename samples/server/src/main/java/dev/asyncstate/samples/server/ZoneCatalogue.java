package dev.asyncstate.samples.server;

import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The JDK's time zones, read against a clock. */
final class ZoneCatalogue {
  static final int MAX_RESULTS = 20;

  // Leaves out the names that are not places, such as Etc/GMT+3 and SystemV/EST5.
  private static final Pattern PLACE =
      Pattern.compile(
          "(Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific)/.+");

  private static final Comparator<Zone> BY_CITY =
      Comparator.comparing(Zone::city, String.CASE_INSENSITIVE_ORDER).thenComparing(Zone::id);

  private final Set<String> ids = ZoneId.getAvailableZoneIds();
  private final List<String> places = ids.stream().filter(PLACE.asMatchPredicate()).toList();
  private final Clock clock;

  ZoneCatalogue(Clock clock) {
    this.clock = clock;
  }

  List<Zone> search(String text) {
    String wanted = fold(text).strip();
    Instant now = clock.instant();
    return places.stream()
        .filter(id -> fold(id).contains(wanted))
        .map(id -> describe(id, now))
        .sorted(
            Comparator.comparing((Zone zone) -> !fold(zone.city()).startsWith(wanted))
                .thenComparing(BY_CITY))
        .limit(MAX_RESULTS)
        .toList();
  }

  /** Returns the ids of all places, in order of city. */
  List<String> placesByCity() {
    return describe(places).stream().sorted(BY_CITY).map(Zone::id).toList();
  }

  List<Zone> describe(List<String> placeIds) {
    Instant now = clock.instant();
    return placeIds.stream().map(id -> describe(id, now)).toList();
  }

  /** Like {@link #find}, but only for a zone that has a city. */
  ZoneId findPlace(String id) {
    ZoneId zone = find(id);
    if (!places.contains(id)) {
      throw new ServiceException(400, "Time zone is not a place: " + id);
    }
    return zone;
  }

  ZoneId find(String id) {
    if (!ids.contains(id)) {
      throw new ServiceException(404, "Unknown time zone: " + id);
    }
    return ZoneId.of(id);
  }

  ZoneTime timeIn(ZoneId zone) {
    return new ZoneTime(zone.getId(), OffsetDateTime.ofInstant(clock.instant(), zone));
  }

  private static Zone describe(String id, Instant now) {
    String name = id.replace('_', ' ');
    int slash = name.lastIndexOf('/');
    return new Zone(
        id,
        name.substring(slash + 1),
        name.substring(0, slash),
        ZoneId.of(id).getRules().getOffset(now));
  }

  private static String fold(String text) {
    return text.replace('_', ' ').toLowerCase(Locale.ROOT);
  }
}
