package dev.asyncstate.match;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Equality and order between a subject's value and a query's operand. */
final class Values {
  /** What a path gives when it leads nowhere, as opposed to a property that holds null. */
  static final Object MISSING = new Object();

  private Values() {}

  static boolean exists(@Nullable Object value) {
    return value != null && value != MISSING;
  }

  /** Recurses no deeper than the operand, so a value that holds itself is harmless. */
  static boolean equal(@Nullable Object value, @Nullable Object operand) {
    if (value == null || operand == null) {
      return value == null && operand == null;
    }
    if (value instanceof Number left && operand instanceof Number right) {
      Integer sign = Numbers.compare(left, right);
      return sign != null && sign == 0;
    }
    if (value instanceof Enum<?> && operand instanceof Enum<?>) {
      return value.equals(operand);
    }
    String text = text(operand);
    if (text != null) {
      return text.equals(text(value));
    }
    if (operand instanceof Map<?, ?> wanted) {
      return value instanceof Map<?, ?> map && sameMembers(pairs(map), pairs(wanted));
    }
    if (operand instanceof Collection<?> wanted) {
      Collection<?> found = elements(value);
      if (found == null) {
        return false;
      }
      return (value instanceof Set<?> || operand instanceof Set<?>)
          ? sameMembers(found, wanted)
          : sameSequence(found, wanted);
    }
    return operand.equals(value);
  }

  /** The sign of the value against the operand, or null when they have no order. */
  @SuppressWarnings("unchecked") // The operand's own class is what it can be compared with.
  static @Nullable Integer compare(@Nullable Object value, Object operand) {
    if (value == null || value == MISSING) {
      return null;
    }
    if (value instanceof Number left && operand instanceof Number right) {
      return Numbers.compare(left, right);
    }
    if (value instanceof Enum<?> constant && operand instanceof String name) {
      for (Enum<?> other : constant.getDeclaringClass().getEnumConstants()) {
        if (other.name().equals(name)) {
          return compare(constant, other);
        }
      }
      return null;
    }
    if (operand instanceof String || operand instanceof Character) {
      String text = text(value);
      return text == null ? null : text.compareTo(operand.toString());
    }
    try {
      return value instanceof Comparable<?>
          ? ((Comparable<Object>) value).compareTo(operand)
          : null;
    } catch (ClassCastException unrelatedTypes) {
      return null;
    }
  }

  static @Nullable String text(@Nullable Object value) {
    if (value instanceof Enum<?> constant) {
      return constant.name();
    }
    return value instanceof CharSequence || value instanceof Character ? value.toString() : null;
  }

  /** The elements of a collection or of any kind of array; otherwise null. */
  static @Nullable Collection<?> elements(@Nullable Object value) {
    if (value instanceof Collection<?> collection) {
      return collection;
    }
    if (value == null || !value.getClass().isArray()) {
      return null;
    }
    List<@Nullable Object> elements = new ArrayList<>();
    for (int i = 0; i < Array.getLength(value); i++) {
      elements.add(Array.get(value, i));
    }
    return elements;
  }

  private static List<Object> pairs(Map<?, ?> map) {
    List<Object> pairs = new ArrayList<>();
    map.forEach((key, value) -> pairs.add(Arrays.asList(key, value)));
    return pairs;
  }

  private static boolean sameSequence(Collection<?> found, Collection<?> wanted) {
    var rest = found.iterator();
    for (Object element : wanted) {
      if (!rest.hasNext() || !equal(rest.next(), element)) {
        return false;
      }
    }
    return !rest.hasNext();
  }

  private static boolean sameMembers(Collection<?> found, Collection<?> wanted) {
    if (found.size() != wanted.size()) {
      return false;
    }
    List<@Nullable Object> unmatched = new ArrayList<>(found);
    for (Object element : wanted) {
      int at = 0;
      while (at < unmatched.size() && !equal(unmatched.get(at), element)) {
        at++;
      }
      if (at == unmatched.size()) {
        return false;
      }
      unmatched.remove(at);
    }
    return true;
  }
}
