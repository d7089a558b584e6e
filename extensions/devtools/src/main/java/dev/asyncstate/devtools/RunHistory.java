package dev.asyncstate.devtools;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.RunEvent;
import dev.asyncstate.SourceKey;
import dev.asyncstate.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** The latest runs. Recording happens on a source's thread, so it calls no code of a value. */
final class RunHistory {
  /** Holds neither the run nor its data, so that history keeps no lane and no result alive. */
  static final class Entry {
    final long id;
    final SourceKey<?, ?> key;
    final @Nullable Object lane;
    final @Nullable Object args;
    final long startedAt;
    final long millis;
    final Status status;
    final @Nullable Throwable error;
    final @Nullable String reason;
    final @Nullable String message;

    Entry(long id, long startedAt, RunEvent event) {
      AsyncState<?, ?> outcome = event.getOutcome();
      AsyncState.Aborted<?, ?> aborted = outcome instanceof AsyncState.Aborted<?, ?> a ? a : null;
      this.id = id;
      this.startedAt = startedAt;
      key = event.getKey();
      lane = event.getLaneKey();
      args = event.getRun().getArgs();
      millis = event.getElapsed().toMillis();
      status = outcome == null ? Status.PENDING : outcome.getStatus();
      error = outcome == null ? null : outcome.getError();
      reason = aborted == null ? null : aborted.getReason().name().toLowerCase(Locale.ROOT);
      message = aborted == null ? null : aborted.getMessage();
    }
  }

  private final int size;
  private final Map<Long, Entry> entries = new LinkedHashMap<>();

  /** Runs compare by identity. */
  private final Map<Run<?, ?>, Entry> underWay = new WeakHashMap<>();

  private long count;

  RunHistory(int size) {
    this.size = size;
  }

  synchronized void record(RunEvent event) {
    Entry begun = underWay.remove(event.getRun());
    Entry entry =
        begun != null
            ? new Entry(begun.id, begun.startedAt, event)
            : new Entry(++count, System.currentTimeMillis() - event.getElapsed().toMillis(), event);
    if (event.getOutcome() == null) {
      underWay.put(event.getRun(), entry);
    }
    entries.put(entry.id, entry);
    if (entries.size() > size) {
      entries.remove(entries.keySet().iterator().next());
    }
  }

  synchronized List<Entry> oldestFirst() {
    return new ArrayList<>(entries.values());
  }
}
