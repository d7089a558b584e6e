package dev.asyncstate.samples.server;

import java.time.OffsetDateTime;

/**
 * One reading of a zone's clock.
 *
 * @param zoneId the IANA name of the zone
 * @param time the local date and time there, with its offset
 */
public record ZoneTime(String zoneId, OffsetDateTime time) {}
