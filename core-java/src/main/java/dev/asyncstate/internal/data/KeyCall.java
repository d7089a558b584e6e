package dev.asyncstate.internal.data;

import dev.asyncstate.internal.support.Roster;
import org.jspecify.annotations.Nullable;

/** A call of the producer as its key's record sees it: when it began, and what happened since. */
public class KeyCall<A extends @Nullable Object> {
  public final KeyRecord<A> record;
  public final MissedWrites<A> missed = new MissedWrites<>();
  public long order;
  public boolean invalidated;
  Roster.@Nullable Slot<KeyCall<A>> inRecord;

  public KeyCall(KeyRecord<A> record) {
    this.record = record;
  }

  /** Returns whether its reply will be as good as that of a call begun now. */
  public final boolean isCurrent() {
    return !invalidated && order >= record.order && missed.isEmpty();
  }
}
