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
                .thenComparing(Zone::city)
                .thenComparing(Zone::id))
        .limit(MAX_RESULTS)
        .toList();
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
