package dev.asyncstate.internal.data;

import dev.asyncstate.internal.support.Roster;
import org.jspecify.annotations.Nullable;

/** What a stored value must yield to when it comes: all that happened to its key meanwhile. */
public final class Unread<A extends @Nullable Object> {
  public final MissedWrites<A> missed = new MissedWrites<>();

  /** The runs that wait for the read. */
  public final Roster<Runnable> waiting = new Roster<>();

  public boolean answered;
  public boolean replaced;
  public boolean invalidated;
  public Roster.@Nullable Slot<KeyRecord<A>> slot;
}
