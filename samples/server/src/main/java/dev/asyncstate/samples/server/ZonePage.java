package dev.asyncstate.samples.server;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of the list of all zones, which is in order of city.
 *
 * @param zones the zones of this page
 * @param previous the cursor of the page before, or null at the start of the list
 * @param next the cursor of the page after, or null at the end of the list
 */
public record ZonePage(List<Zone> zones, @Nullable String previous, @Nullable String next) {
  /** The cursor of the first page. */
  public static final String FIRST = "";

  /** Copies the zones. */
  public ZonePage {
    zones = List.copyOf(zones);
  }
}
