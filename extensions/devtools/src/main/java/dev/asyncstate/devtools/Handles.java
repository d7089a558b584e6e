package dev.asyncstate.devtools;

import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import java.util.Map;
import java.util.WeakHashMap;

/** Numbers the sources that the page has seen, without keeping any of them alive. */
final class Handles {
  static final class Handle {
    final long id;
    final SourceKey<?, ?> key;

    Handle(long id, SourceKey<?, ?> key) {
      this.id = id;
      this.key = key;
    }
  }

  private final Map<Source<?, ?>, Handle> known = new WeakHashMap<>();
  private long count;

  synchronized long idOf(SourceKey<?, ?> key, Source<?, ?> source) {
    return known.computeIfAbsent(source, unused -> new Handle(++count, key)).id;
  }

  synchronized Map.Entry<SourceKey<?, ?>, Source<?, ?>> find(long id) {
    for (Map.Entry<Source<?, ?>, Handle> entry : known.entrySet()) {
      if (entry.getValue().id == id) {
        return Map.entry(entry.getValue().key, entry.getKey());
      }
    }
    throw new Refusal(404, "That source is gone");
  }
}
