package dev.asyncstate.simulation.tracker;

import java.util.HashSet;
import java.util.Set;

/** What has become of one write, as the world knows it. */
final class Fate {
  final Edit edit;
  final String origin;

  /** Whether the server will refuse it. */
  boolean invalid;

  /** Its place in the order of sending. A retry puts it last. */
  int place;

  /** The place that the disk knows, which a retry that it refused has not changed. */
  int storedPlace;

  /**
   * The lists that only the app's database held when it was confirmed, which a restart may leave
   * without it.
   */
  final Set<String> missedBy = new HashSet<>();

  /** The same for the keys that only a second tier may have held. */
  final Set<String> missedByTier = new HashSet<>();

  String idempotencyKey;
  boolean stored;
  boolean retried;

  /** It has been stored, and no discard or log-out has come since. No crash excuses its loss. */
  boolean owed;

  boolean applied;
  boolean succeeded;
  boolean failed;

  /** An attempt got no reply, or a crash may have made the app forget the reply. */
  boolean unanswered;

  /** A log-out, a discard or a crash before it was stored has ended all promises about it. */
  boolean givenUp;

  /** It was given up, and the disk has had time to learn that. */
  boolean erased;

  /** The process that made it. */
  final Client maker;

  /** The process that made or resumed it, unless a log-out has come since. */
  Client knownTo;

  /** The process that last heard its reply. */
  Client confirmedBy;

  /** The process that last reported its failure, unless that crashed. */
  Client reporter;

  Fate(Edit edit, String origin, boolean invalid, Client maker) {
    this.edit = edit;
    this.origin = origin;
    this.invalid = invalid;
    this.maker = maker;
  }

  boolean isDurable() {
    return edit.kind() != Edit.Kind.LABEL;
  }
}
