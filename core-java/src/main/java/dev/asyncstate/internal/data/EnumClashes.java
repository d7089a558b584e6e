package dev.asyncstate.internal.data;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Keeps apart two keys that differ only in the class of an enum, which their stored text leaves
 * out. Once both have been met, each gets a text with its classes, and the plain one is no longer
 * stored. Safe from any thread.
 */
final class EnumClashes {
  private static final int MAX_KEYS = 10_000;
  private static final String CLASH = "";

  private final Map<String, String> classesByText = new ConcurrentHashMap<>();

  /** Returns the text to use, and tells the callback of a plain text as it becomes ambiguous. */
  String resolve(String text, String enumClasses, Consumer<String> onClash) {
    String known =
        classesByText.size() < MAX_KEYS
            ? classesByText.putIfAbsent(text, enumClasses)
            : classesByText.get(text);
    if (known == null || known.equals(enumClasses)) {
      return text;
    }
    if (!CLASH.equals(classesByText.put(text, CLASH))) {
      onClash.accept(text);
    }
    return CacheKeys.quoted(enumClasses) + text;
  }

  boolean isAmbiguous(String text) {
    return CLASH.equals(classesByText.get(text));
  }
}
