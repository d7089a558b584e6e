package dev.asyncstate.internal.writes;

import dev.asyncstate.internal.data.CacheKeys;
import dev.asyncstate.internal.machine.Machine;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Whose write it is, as hashes: of the user that the outbox was started for, and of the payloads
 * that the mutation's sources had. The user decides if there is one, and otherwise the payloads do.
 */
final class Owner {
  /** Stands for a payload that has no stable text. */
  private static final String UNKNOWN = "?";

  /** Empty if no user was given. */
  final String user;

  /** Each hash once, sorted. Empty if no source had a payload. */
  final String payloads;

  Owner(String user, String payloads) {
    this.user = user;
    this.payloads = payloads;
  }

  static String hashOfUser(@Nullable String user) {
    return user == null ? "" : CacheKeys.hashOf(Collections.singletonMap("user", user));
  }

  /** Runs user code. */
  static Owner now(String user, List<Machine<?, ?>> sources) {
    Set<String> hashes = new TreeSet<>();
    sources.forEach(source -> hashes.add(hashOf(source)));
    return new Owner(user, String.join("", hashes));
  }

  private static String hashOf(Machine<?, ?> source) {
    try {
      return CacheKeys.hashOf(source.payload());
    } catch (IllegalArgumentException unstable) {
      return UNKNOWN;
    }
  }

  boolean isKnown() {
    return !user.isEmpty() || !payloads.contains(UNKNOWN);
  }

  /** A write that was nobody's may be sent for anybody. */
  boolean maySendAs(Owner current) {
    return user.isEmpty()
        ? payloads.isEmpty() || payloads.equals(current.payloads)
        : user.equals(current.user);
  }

  /** Returns whether the source has a payload that the write was made under. */
  boolean showsIn(Machine<?, ?> source) {
    return payloads.contains(hashOf(source));
  }
}
