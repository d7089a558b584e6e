package dev.asyncstate.match;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides which methods a path may call. Queries can come from strangers, so the list is short. */
final class Getters {
  private static final Pattern PLATFORM =
      Pattern.compile(
          "(javax?|jdk|sun|com\\.sun|android|dalvik|libcore|kotlin\\.(jvm|reflect))\\..*");

  // Many of the platform's getters act: URL.getContent connects, Socket.getInputStream opens.
  private static final Pattern PLATFORM_DATA =
      Pattern.compile(
          "java\\.time\\.\\w+#.*|java\\.net\\.URI#.*|java\\.util\\.Locale#.*"
              + "|.*#(isEmpty|getMessage|getCause)|java\\.util\\..*(Entry|Node|Holder)#get(Key|Value)");

  private static final Pattern ACTION = Pattern.compile("get(And|Or)\\p{Lu}.*");
  private static final Pattern FLAG = Pattern.compile("is\\p{Lu}.*");

  private Getters() {}

  /** Whether paths stop short of this type, which leads into the runtime and holds no data. */
  static boolean isOffLimits(Class<?> type) {
    return type == Class.class
        || ClassLoader.class.isAssignableFrom(type)
        || Thread.class.isAssignableFrom(type)
        || ThreadGroup.class.isAssignableFrom(type)
        || type.getName().startsWith("java.lang.reflect.")
        || type.getName().startsWith("java.lang.Module");
  }

  static Optional<Method> find(Class<?> type, String property) {
    if (property.isEmpty() || isOffLimits(type)) {
      return Optional.empty();
    }
    String suffix = Character.toUpperCase(property.charAt(0)) + property.substring(1);
    List<String> names = new ArrayList<>(Arrays.asList("get" + suffix, "is" + suffix));
    if (isComponent(type, property)) {
      return Optional.ofNullable(callable(type, property));
    }
    if (FLAG.matcher(property).matches()) {
      names.add(property); // Kotlin's name for the property behind isOpen().
    }
    for (String name : names) {
      Method method = isGetter(type, name) ? callable(type, name) : null;
      if (method != null) {
        return Optional.of(method);
      }
    }
    return Optional.empty();
  }

  // Android has no Class.isRecord, and its compiler gives records another superclass.
  private static boolean isComponent(Class<?> type, String name) {
    Class<?> parent = type.getSuperclass();
    if (parent == null
        || PLATFORM.matcher(type.getName()).matches()
        || !(parent.getName().equals("java.lang.Record")
            || parent.getName().equals("com.android.tools.r8.RecordTag"))) {
      return false;
    }
    return Arrays.stream(type.getDeclaredFields())
        .anyMatch(
            field -> field.getName().equals(name) && !Modifier.isStatic(field.getModifiers()));
  }

  private static boolean isGetter(Class<?> type, String name) {
    Method method = publicMethod(type, name);
    if (method == null || ACTION.matcher(name).matches()) {
      return false;
    }
    Class<?> result = method.getReturnType();
    String owner = method.getDeclaringClass().getName();
    return (name.startsWith("is")
            ? result == boolean.class || result == Boolean.class
            : result != void.class)
        && !isOffLimits(result)
        && (!PLATFORM.matcher(owner).matches()
            || PLATFORM_DATA.matcher(owner + "#" + name).matches());
  }

  /** A class that its module hides can still be called through a supertype that is exported. */
  private static @Nullable Method callable(@Nullable Class<?> type, String name) {
    Method method = type == null ? null : publicMethod(type, name);
    if (type == null || method == null) {
      return null;
    }
    try {
      method.setAccessible(true);
      return method;
    } catch (RuntimeException hidden) {
      for (Class<?> contract : type.getInterfaces()) {
        Method inherited = callable(contract, name);
        if (inherited != null) {
          return inherited;
        }
      }
      return callable(type.getSuperclass(), name);
    }
  }

  private static @Nullable Method publicMethod(Class<?> type, String name) {
    try {
      Method method = type.getMethod(name);
      return Modifier.isStatic(method.getModifiers()) ? null : method;
    } catch (NoSuchMethodException absent) {
      return null;
    }
  }
}
