package dev.asyncstate.samples.server;

import java.time.ZoneOffset;

/**
 * A time zone that a search found.
 *
 * @param id the IANA name, such as {@code America/New_York}
 * @param city the city, such as {@code New York}
 * @param region where the city is, such as {@code America}
 * @param utcOffset the offset in force at the time of the search
 */
public record Zone(String id, String city, String region, ZoneOffset utcOffset) {}
