package dev.asyncstate.checks.api;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * Prints what a Java class offers. Unlike javap it shows nullness, which Kotlin callers rely on.
 */
final class JavaListing {
  private static final int PROMISED =
      Modifier.PROTECTED | Modifier.STATIC | Modifier.FINAL | Modifier.ABSTRACT;

  private JavaListing() {}

  /** Returns the empty text if the class is hidden. */
  static String of(Class<?> type) {
    if (!isVisible(type)) {
      return "";
    }
    return Stream.<Member[]>of(
            type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
        .flatMap(
            members ->
                Stream.of(members)
                    .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
                    .filter(member -> !isImplied(member))
                    .sorted(Comparator.comparing(Member::getName).thenComparing(JavaListing::line)))
        .map(member -> "  " + line(member) + "\n")
        .collect(joining("", header(type) + "\n", "\n"));
  }

  private static boolean isVisible(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return isVisible(type.getModifiers()) && (outer == null || isVisible(outer));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  /** An enum's constants stand in its header, with their order. */
  private static boolean isImplied(Member member) {
    return member.getDeclaringClass().isEnum()
        && (member instanceof Field field
            ? field.isEnumConstant()
            : member.getName().equals("values") || member.getName().equals("valueOf"));
  }

  private static String header(Class<?> type) {
    String kind =
        type.isInterface()
            ? "interface "
            : type.isEnum() ? "enum " : modifiers(type.getModifiers()) + "class ";
    AnnotatedType[] parents =
        Stream.concat(
                Stream.ofNullable(type.getAnnotatedSuperclass()),
                Stream.of(type.getAnnotatedInterfaces()))
            .filter(parent -> !type.isEnum() && !parent.getType().equals(Object.class))
            .toArray(AnnotatedType[]::new);
    return (type.isSealed() ? "sealed " : "")
        + kind
        + type.getCanonicalName()
        + variables(type.getTypeParameters())
        + list(" : ", parents, ", ", "")
        + (type.isEnum() ? " " + Arrays.toString(type.getEnumConstants()) : "");
  }

  private static String line(Member member) {
    String modifiers = modifiers(member.getModifiers());
    if (member instanceof Field field) {
      return modifiers + name(field.getAnnotatedType()) + " " + field.getName();
    }
    Executable call = (Executable) member;
    String variables = variables(call.getTypeParameters());
    String parameters = list("", call.getAnnotatedParameterTypes(), ", ", "");
    return modifiers
        + (variables.isEmpty() ? "" : variables + " ")
        + (call instanceof Method
            ? name(call.getAnnotatedReturnType()) + " " + call.getName()
            : "new")
        + "("
        + (call.isVarArgs() ? parameters.replaceAll("\\[]$", "...") : parameters)
        + ")"
        + list(" throws ", call.getAnnotatedExceptionTypes(), ", ", "");
  }

  private static String modifiers(int modifiers) {
    String text = Modifier.toString(modifiers & PROMISED);
    return text.isEmpty() ? "" : text + " ";
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Stream.of(variables)
            .map(each -> each.getName() + list(" extends ", each.getAnnotatedBounds(), " & ", ""))
            .collect(joining(", ", "<", ">"));
  }

  private static String name(AnnotatedType type) {
    if (type instanceof AnnotatedArrayType array) {
      return name(array.getAnnotatedGenericComponentType()) + "[]" + nullness(type);
    }
    if (type instanceof AnnotatedWildcardType wildcard) {
      String lower = list("? super ", wildcard.getAnnotatedLowerBounds(), " & ", "");
      String upper = list("? extends ", wildcard.getAnnotatedUpperBounds(), " & ", "");
      return !lower.isEmpty() ? lower : upper.equals("? extends Object") ? "?" : upper;
    }
    if (type instanceof AnnotatedParameterizedType generic) {
      return name(((ParameterizedType) type.getType()).getRawType())
          + list("<", generic.getAnnotatedActualTypeArguments(), ", ", ">")
          + nullness(type);
    }
    return name(type.getType()) + nullness(type);
  }

  private static String name(Type type) {
    return type.getTypeName().replaceAll("^([a-z0-9]+\\.)+", "").replace('$', '.');
  }

  private static String nullness(AnnotatedElement type) {
    if (type.isAnnotationPresent(Nullable.class)) {
      return "?";
    }
    return type.isAnnotationPresent(NonNull.class) ? "!" : "";
  }

  private static String list(String before, AnnotatedType[] types, String between, String after) {
    return types.length == 0
        ? ""
        : Stream.of(types).map(JavaListing::name).collect(joining(between, before, after));
  }
}
