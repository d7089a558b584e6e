package dev.asyncstate.simulation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Counts what the plays did, so that a move or a demand that never applies is noticed. */
final class Coverage {
  /** A situation that the plays are there to reach. */
  enum Event {
    CALL_FAILED,
    CALL_OVERTAKEN,
    CALL_ABORTED,
    STREAM_UPDATED,
    WRITE_WITHOUT_DATA,
    WRITE_ON_PREVIOUS_DATA,
    WRITE_CONFIRMED,
    WRITE_REFUSED,
    WRITE_IN_DOUBT,
    WRITE_OPEN_AT_EXIT,
    REPLY_OLDER_THAN_WRITE,
    RESTORED_VALUE_SHOWN,
    READ_FROM_TIER,
    BATCH_WRITTEN,
    VALUE_MIGRATED,
    DISK_REFUSED,
    CRASH_LOST_CHANGES
  }

  private final Map<Enum<?>, long[]> counts = new HashMap<>();
  private final long[] demands = new long[Demand.values().length];

  void count(Enum<?> what) {
    counts.computeIfAbsent(what, unused -> new long[1])[0]++;
  }

  @SuppressWarnings("EnumOrdinal") // This is the hottest path of a play.
  void judged(Demand demand) {
    demands[demand.ordinal()]++;
  }

  /** Every option, screen, move, event and demand, with how often it applied. */
  @SuppressWarnings("EnumOrdinal")
  Map<Enum<?>, Long> totals() {
    Map<Enum<?>, Long> totals = new LinkedHashMap<>();
    Stream.<Enum<?>[]>of(Option.values(), Screen.Kind.values(), Move.values(), Event.values())
        .flatMap(Arrays::stream)
        .forEach(what -> totals.put(what, counts.getOrDefault(what, new long[1])[0]));
    for (Demand demand : Demand.values()) {
      totals.put(demand, demands[demand.ordinal()]);
    }
    return totals;
  }
}
