package dev.asyncstate.devtools;

import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import java.lang.reflect.Type;
import java.util.Map;

/** Does what the page's buttons ask. */
final class Actions {
  private final Handles handles;
  private final Json json;
  private final Map<SourceKey<?, ?>, Type> types;

  Actions(Handles handles, Json json, Map<SourceKey<?, ?>, Type> types) {
    this.handles = handles;
    this.json = json;
    this.types = types;
  }

  void perform(long id, String action, String value) {
    Map.Entry<SourceKey<?, ?>, Source<?, ?>> target = handles.find(id);
    Source<?, ?> source = target.getValue();
    if (source.isClosed()) {
      throw new Refusal(404, "That source is closed");
    }
    switch (action) {
      case "refresh" -> source.refresh();
      case "abort" -> source.abort("from devtools");
      case "invalidate" -> source.invalidate();
      case "set" -> set(target.getKey(), source, value);
      default -> throw new Refusal(400, "The action must be refresh, abort, invalidate or set");
    }
  }

  @SuppressWarnings(
      "unchecked") // The type is declared for this key, or is that of a value it holds.
  private void set(SourceKey<?, ?> key, Source<?, ?> source, String value) {
    Type type = types.get(key);
    ((Source<?, Object>) source).set(json.read(value, type != null ? type : infer(key, source)));
  }

  /** The request never chooses the class. A generic class does not tell what it may hold. */
  private static Type infer(SourceKey<?, ?> key, Source<?, ?> source) {
    Object data = source.getState().getData();
    if (data instanceof Enum<?> constant) {
      return constant.getDeclaringClass();
    }
    if (data == null
        || data.getClass().getTypeParameters().length > 0
        || data instanceof Iterable
        || data instanceof Map
        || data instanceof Object[]) {
      throw new Refusal(
          409, "The type of '" + key + "' is unknown: name it with valueType on Devtools.builder");
    }
    return data.getClass();
  }
}
