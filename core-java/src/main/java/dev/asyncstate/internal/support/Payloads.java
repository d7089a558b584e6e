package dev.asyncstate.internal.support;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds the immutable maps that carry a source's payload. */
public final class Payloads {
  private Payloads() {}

  /** Copies a caller's map, so that merging it later runs none of the caller's code. */
  public static Map<String, @Nullable Object> copy(
      Map<String, ? extends @Nullable Object> changes) {
    Map<String, @Nullable Object> copy = new LinkedHashMap<>(Check.notNull(changes, "payload"));
    copy.keySet().forEach(key -> Check.notNull(key, "A payload key"));
    return copy;
  }

  /** A null value removes its key. */
  public static Map<String, Object> merge(
      Map<String, Object> payload, Map<String, @Nullable Object> changes) {
    Map<String, Object> merged = new LinkedHashMap<>(payload);
    for (Map.Entry<String, @Nullable Object> change : changes.entrySet()) {
      Object value = change.getValue();
      if (value == null) {
        merged.remove(change.getKey());
      } else {
        merged.put(change.getKey(), value);
      }
    }
    return Collections.unmodifiableMap(merged);
  }
}
