package dev.asyncstate.match;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reads one name from a map, a record or a bean. */
final class Property {
  private static final int MAX_REMEMBERED_CLASSES = 64;

  private final String name;
  private final Map<Class<?>, Optional<Method>> getters = new ConcurrentHashMap<>();

  Property(String name) {
    this.name = name;
  }

  /** The value, or {@link Values#MISSING} if there is none or reading it throws. */
  @Nullable Object read(@Nullable Object owner) {
    if (owner == null || owner == Values.MISSING) {
      return Values.MISSING;
    }
    try {
      Object value = owner instanceof Map<?, ?> map ? entry(map) : call(owner);
      if (value instanceof Optional<?> optional) {
        value = optional.orElse(null);
      }
      return value != null && Getters.isOffLimits(value.getClass()) ? Values.MISSING : value;
    } catch (InvocationTargetException thrown) {
      if (thrown.getCause() instanceof VirtualMachineError fatal) {
        throw fatal;
      }
      if (thrown.getCause() instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      return Values.MISSING;
    } catch (IllegalAccessException | RuntimeException unreadable) {
      return Values.MISSING;
    }
  }

  private @Nullable Object entry(Map<?, ?> map) {
    Object value = map.get(name);
    return value != null || map.containsKey(name) ? value : Values.MISSING;
  }

  private @Nullable Object call(Object owner)
      throws IllegalAccessException, InvocationTargetException {
    Optional<Method> getter = getters.get(owner.getClass());
    if (getter == null) {
      getter = Getters.find(owner.getClass(), name);
      if (getters.size() < MAX_REMEMBERED_CLASSES) {
        getters.put(owner.getClass(), getter);
      }
    }
    return getter.isPresent() ? getter.get().invoke(owner) : Values.MISSING;
  }
}
