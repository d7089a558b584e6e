package dev.asyncstate.internal.data;

import dev.asyncstate.internal.delivery.Monitor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The confirmed writes to every key that what only the storage holds still lacks. They are applied
 * as it is read. The storage is also marked stale, which covers a restart and the limits here.
 */
final class UnreadWrites<A extends @Nullable Object> {
  private static final int MAX_WRITES = 1_000;
  private static final int MAX_KEYS = 100_000;

  private final ArrayDeque<Layer<A>> writes = new ArrayDeque<>(0);
  private long total;

  /** For each key that has left memory since, how many writes there had been by then. */
  private final Map<Object, Long> seen = new HashMap<>(0);

  void add(Layer<A> layer) {
    if (writes.size() == MAX_WRITES) {
      writes.remove();
    }
    writes.add(layer);
    total++;
  }

  /** The id is a stored text, so this runs no user code. */
  void onDemoted(Object id) {
    if (seen.size() == MAX_KEYS) {
      clear();
    }
    if (!writes.isEmpty()) {
      seen.put(id, total);
    }
  }

  Value<A> applyTo(Object id, Value<A> stored, Monitor monitor) {
    int lacking = (int) Math.min(writes.size(), total - seen.getOrDefault(id, 0L));
    if (lacking == 0) {
      return stored;
    }
    List<Layer<A>> due = new ArrayList<>(writes).subList(writes.size() - lacking, writes.size());
    return stored.withData(Layer.applyAll(due, stored, monitor));
  }

  void clear() {
    writes.clear();
    seen.clear();
  }
}
