package dev.asyncstate.jackson;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.util.ClassUtil;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.util.Arrays;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The text of a record as a key. This is a stored format. It is made from the components and their
 * classes, because JSON leaves out types, and whatever a mapper is told to ignore.
 */
final class RecordKeys {
  private static final int MAX_DEPTH = 32;
  private static final List<Class<?>> PLAIN =
      Arrays.asList(
          String.class,
          Character.class,
          Boolean.class,
          UUID.class,
          URI.class,
          Locale.class,
          Currency.class);

  private RecordKeys() {}

  static @Nullable String text(Object key) {
    return ClassUtil.isRecordType(key.getClass()) ? text(key, 0) : null;
  }

  private static String text(@Nullable Object value, int depth) {
    if (depth > MAX_DEPTH) {
      throw new IllegalArgumentException("A key may nest at most " + MAX_DEPTH + " deep");
    }
    int next = depth + 1;
    if (value == null) {
      return "null";
    } else if (value instanceof Enum<?> constant) {
      return constant.getDeclaringClass().getName() + "." + constant.name();
    } else if (value instanceof Optional<?> optional) {
      return "Optional(" + text(optional.orElse(null), next) + ")";
    } else if (value instanceof List<?> list) {
      return list.stream().map(item -> text(item, next)).collect(joining(",", "[", "]"));
    } else if (value instanceof Set<?> set) {
      return set.stream().map(item -> text(item, next)).sorted().collect(joining(",", "<", ">"));
    } else if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(pair -> text(pair.getKey(), next) + ":" + text(pair.getValue(), next))
          .sorted()
          .collect(joining(",", "{", "}"));
    } else if (ClassUtil.isRecordType(value.getClass())) {
      return Arrays.stream(value.getClass().getDeclaredFields())
          .filter(field -> !Modifier.isStatic(field.getModifiers()))
          .map(field -> field.getName() + "=" + text(read(field, value), next))
          .sorted()
          .collect(joining(",", value.getClass().getName() + "(", ")"));
    }
    return plain(value);
  }

  private static String plain(Object value) {
    Class<?> type = value.getClass();
    String name = type.getName();
    boolean number =
        value instanceof Number && (name.startsWith("java.lang.") || name.startsWith("java.math."));
    if (!number && !PLAIN.contains(type) && !name.matches("java\\.time\\.\\w+")) {
      throw new IllegalArgumentException(
          "it holds a " + name + ", which has no stable text: give the CachePolicy a key function");
    }
    return type.getSimpleName() + "'" + value.toString().replace("'", "''") + "'";
  }

  private static @Nullable Object read(Field field, Object owner) {
    // Through Jackson, since that is the module to which users open their packages.
    ClassUtil.checkAndFixAccess(field, true);
    try {
      return field.get(owner);
    } catch (IllegalAccessException closed) {
      throw new IllegalArgumentException("Cannot read " + field, closed);
    }
  }
}
