package dev.asyncstate.internal.data;

import dev.asyncstate.internal.delivery.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The layers that the server may already have applied, and that a reply is to replace: a new row
 * with a temporary id, say. A reload might hold the real row, and the guess would then show beside
 * it. So such a key keeps the value that it has, and reloads once the write has ended. A key with
 * no value waits for the request under way, for a while. Call inside a transaction.
 */
public final class Guesses<A extends @Nullable Object> {
  /** A request may hang, or carry a long upload, and a spinner must end. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(15);

  private final Records<A, ?> records;
  private final Set<Layer<A>> sent = new HashSet<>();
  private final Set<KeyRecord<A>> putOff = new LinkedHashSet<>();
  private final List<Runnable> waiting = new ArrayList<>(0);
  private @Nullable Timer patience;

  /** Whether some mutation makes such layers here. */
  public boolean expected;

  public Guesses(Records<A, ?> records) {
    this.records = records;
  }

  public void setSent(Layer<A> layer, boolean sending) {
    if (!layer.confirmed && (layer.record != null || layer.inEveryKey != null)) {
      sent.add(layer);
    }
    layer.sending = sending;
    if (!sending) {
      letWaitingGo();
    }
  }

  private boolean covers(KeyRecord<A> record, boolean onlyWhileSending) {
    for (Layer<A> layer : sent) {
      if ((layer.inEveryKey != null || layer.record == record)
          && (layer.sending || !onlyWhileSending)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the key must keep its entry for now, in which case it is invalidated later. */
  public boolean refuseReply(KeyRecord<A> record) {
    return !sent.isEmpty() && hasValueToKeep(record) && refuseReplyOverShown(record);
  }

  /** Returns whether the key's entry is better than a value that might double a guess. */
  public boolean hasValueToKeep(KeyRecord<A> record) {
    return hasAllWrites(record.entry) || (record.entry != null && record.isShown());
  }

  /** What a second tier gives as stale may lack a write that an earlier process had confirmed. */
  private boolean hasAllWrites(@Nullable Entry<A> entry) {
    return entry != null
        && (entry.origin != Entry.Origin.RESTORED
            || records.options.tierBytes == 0
            || records.isFresh(entry));
  }

  /** The same for a key whose value shows, whether or not it has an entry. */
  public boolean refuseReplyOverShown(KeyRecord<A> record) {
    if (!mayBeDoubledIn(record)) {
      return false;
    }
    putOff.add(record);
    return true;
  }

  /** Returns whether a value that the server gives now might hold what a guess shows too. */
  public boolean mayBeDoubledIn(KeyRecord<A> record) {
    return !sent.isEmpty() && covers(record, false);
  }

  public boolean mustWait(KeyRecord<A> record) {
    return isSending(record) && !hasAllWrites(record.entry);
  }

  public boolean isSending(KeyRecord<A> record) {
    return !sent.isEmpty() && covers(record, true);
  }

  /** Runs the task when some request has ended. It must ask {@link #mustWait} again. */
  public void await(Runnable task) {
    waiting.add(task);
    if (patience == null && isAnySending()) {
      patience = records.monitor.after(LONGEST_WAIT, this::stopWaiting);
    }
  }

  private boolean isAnySending() {
    return sent.stream().anyMatch(layer -> layer.sending);
  }

  private void stopWaiting() {
    sent.forEach(layer -> layer.sending = false);
    letWaitingGo();
  }

  public void end(Layer<A> layer) {
    if (sent.remove(layer)) {
      for (KeyRecord<A> record : new ArrayList<>(putOff)) {
        if (!covers(record, false) && putOff.remove(record) && !record.retired) {
          records.invalidate(record);
        }
      }
      letWaitingGo();
    }
  }

  private void letWaitingGo() {
    if (patience != null && !isAnySending()) {
      Timer.cancel(patience);
      patience = null;
    }
    waiting.forEach(records.monitor::next);
    waiting.clear();
  }

  public void clear() {
    sent.clear();
    putOff.clear();
    letWaitingGo();
  }
}
