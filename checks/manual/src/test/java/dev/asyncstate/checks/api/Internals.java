package dev.asyncstate.checks.api;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The rules for the core's internal packages, whose classes are public only to reach each other.
 */
final class Internals {
  static final String PACKAGE = "dev.asyncstate.internal";
  static final DescribedPredicate<JavaClass> INTERNAL = resideInAPackage(PACKAGE + "..");
  static final int MOST_FILES = 22;
  private static final Pattern JAVADOC = Pattern.compile("/\\*\\*[\\s*]*[^\\s*/]");

  private Internals() {}

  /** Public and internal packages use each other, so each side is checked alone. */
  static void checkNoCycleOnEitherSide(JavaClasses classes) {
    var noCycle = slices().matching("dev.(**)").should().beFreeOfCycles();
    noCycle.check(classes.that(not(INTERNAL)));
    noCycle.check(classes.that(INTERNAL));
  }

  static void checkUnusedBy(JavaClasses classes) {
    noClasses()
        .should()
        .dependOnClassesThat(describe("are internal", Internals::isInternal))
        .check(classes);
  }

  /** Each type or member that a user can see, and whose signature names an internal type. */
  static List<String> leaks(JavaClasses classes) {
    var leaks = new TreeSet<String>();
    for (JavaClass type : classes) {
      if (isInternal(type) || !isReachable(type)) {
        continue;
      }
      if (anyInternal(headerTypes(type))) {
        leaks.add(type.getName());
      }
      // A hidden superclass hands its public members down.
      for (JavaMember member : type.getAllMembers()) {
        if (isVisible(member) && anyInternal(signatureTypes(member))) {
          leaks.add(member.getFullName());
        }
      }
    }
    return List.copyOf(leaks);
  }

  /** Each internal package under a source root that does not say its job, or has grown too big. */
  static List<String> untidyPackages(Path sources) throws IOException {
    Path root = sources.resolve(PACKAGE.replace('.', '/'));
    List<String> faults = new ArrayList<>();
    try (Stream<Path> tree = Files.walk(root)) {
      for (Path folder : tree.filter(Files::isDirectory).sorted().toList()) {
        long files = countSources(folder);
        Path info = folder.resolve("package-info.java");
        if (files > 0 && !(Files.exists(info) && JAVADOC.matcher(Files.readString(info)).find())) {
          faults.add(folder.getFileName() + " has no package-info with Javadoc");
        }
        if (files > MOST_FILES) {
          faults.add(folder.getFileName() + " has " + files + " files");
        }
      }
    }
    return faults;
  }

  private static long countSources(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".java")).count();
    }
  }

  private static List<JavaType> headerTypes(JavaClass type) {
    List<JavaType> types = new ArrayList<>(type.getTypeParameters());
    for (JavaClass level : type.getClassHierarchy()) {
      level.getSuperclass().ifPresent(types::add);
      types.addAll(level.getInterfaces());
    }
    types.addAll(type.getAllRawInterfaces());
    return types;
  }

  private static List<JavaType> signatureTypes(JavaMember member) {
    List<JavaType> types = new ArrayList<>(member.getAllInvolvedRawTypes());
    if (member instanceof JavaCodeUnit call) {
      types.addAll(call.getExceptionTypes());
    }
    return types;
  }

  private static boolean anyInternal(Collection<JavaType> types) {
    return types.stream()
        .flatMap(type -> type.getAllInvolvedRawTypes().stream())
        .anyMatch(Internals::isInternal);
  }

  private static boolean isInternal(JavaClass type) {
    return INTERNAL.test(type.getBaseComponentType());
  }

  private static boolean isReachable(JavaClass type) {
    return isVisible(type) && type.getEnclosingClass().map(Internals::isReachable).orElse(true);
  }

  private static boolean isVisible(HasModifiers element) {
    return element.getModifiers().contains(JavaModifier.PUBLIC)
        || element.getModifiers().contains(JavaModifier.PROTECTED);
  }
}
