package dev.asyncstate.internal.data;

import dev.asyncstate.internal.support.Roster;
import java.lang.ref.WeakReference;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A watcher's place in two records: that of the data that it shows, and that of the key that it
 * last ran. Mostly they are one. Guarded by the monitor of the records.
 */
public final class Watch<A extends @Nullable Object> {
  private final RecordIndex<A> index;
  private final @Nullable Watcher<A> strong;
  private final @Nullable WeakReference<Watcher<A>> weak;
  private @Nullable KeyRecord<A> wanted;
  private @Nullable KeyRecord<A> shown;
  private Roster.@Nullable Slot<Watch<A>> inWanted;
  private Roster.@Nullable Slot<Watch<A>> inShown;

  /** The payload of the wanted key. */
  private PayloadsInUse.@Nullable Use use;

  public Watch(RecordIndex<A> index, Watcher<A> watcher, boolean weakly) {
    this.index = index;
    this.strong = weakly ? null : watcher;
    this.weak = weakly ? new WeakReference<>(watcher) : null;
  }

  /** Returns null once a watcher that is held weakly is gone. */
  @Nullable Watcher<A> watcher() {
    return weak == null ? strong : weak.get();
  }

  boolean hasOrLoadsData() {
    Watcher<A> source = watcher();
    return source != null && source.hasOrLoadsData();
  }

  public @Nullable KeyRecord<A> wanted() {
    return wanted;
  }

  public @Nullable KeyRecord<A> shown() {
    return shown;
  }

  public @Nullable Map<String, Object> payload() {
    return use == null ? null : use.payload;
  }

  public void want(@Nullable KeyRecord<A> record, @Nullable Map<String, Object> itsPayload) {
    move(record, itsPayload, shown);
  }

  public void show(@Nullable KeyRecord<A> record) {
    move(wanted, payload(), record);
  }

  public void leave() {
    move(null, null, null);
  }

  @SuppressWarnings("ReferenceEquality") // Comparing payloads would run user code.
  public void move(
      @Nullable KeyRecord<A> nextWanted,
      @Nullable Map<String, Object> itsPayload,
      @Nullable KeyRecord<A> nextShown) {
    if (itsPayload != payload()) {
      if (use != null) {
        use.release();
      }
      use = itsPayload == null ? null : index.payloads.take(itsPayload);
    }
    KeyRecord<A> wasWanted = wanted;
    KeyRecord<A> wasShown = shown;
    if (nextWanted == wasWanted && nextShown == wasShown) {
      return;
    }
    wanted = nextWanted;
    shown = nextShown;
    if (nextWanted != wasWanted) {
      inWanted = place(inWanted, nextWanted);
    }
    inShown = place(inShown, nextShown == nextWanted ? null : nextShown);
    index.retireIfUnused(wasWanted);
    index.retireIfUnused(wasShown);
  }

  private Roster.@Nullable Slot<Watch<A>> place(
      Roster.@Nullable Slot<Watch<A>> slot, @Nullable KeyRecord<A> record) {
    if (record == null) {
      Roster.Slot.leave(slot);
      return slot;
    }
    return record.watches.moveToEnd(slot, this);
  }
}
