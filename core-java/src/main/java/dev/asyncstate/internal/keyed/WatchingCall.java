package dev.asyncstate.internal.keyed;

import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.machine.Call;
import org.jspecify.annotations.Nullable;

/**
 * A key's shared call, for a stage that fills the record itself and then goes on watching the key.
 * Call under the lock.
 */
public interface WatchingCall<A extends @Nullable Object, T extends @Nullable Object>
    extends Call<A, T> {
  KeyRecord<A> record();

  /** Returns whether its runs get no outcome from a value that is about to be fetched anew. */
  boolean awaitsFetch();

  /** Says whether it only watches. Then it keeps no source busy, and no load joins it. */
  void setResting(boolean resting);

  /** Returns whether it has shown an error, and no Success since. */
  boolean showsError();

  /** Shows the entry as a Success. */
  void show(Entry<A> entry);

  /** Shows the entry as the data of whatever state there is. */
  void showMeanwhile(Entry<A> entry);

  /** Ends the runs whose values nobody would see, or that others queue behind. */
  void endUnseenRuns(boolean queues);
}
