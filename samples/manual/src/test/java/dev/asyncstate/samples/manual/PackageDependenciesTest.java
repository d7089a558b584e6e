package dev.asyncstate.samples.manual;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameStartingWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.asyncstate.Source;
import org.junit.jupiter.api.Test;

/** Covers each library module that this module depends on. A rule that meets no class fails. */
class PackageDependenciesTest {
  private static final String FLOW_BRIDGE = "dev.asyncstate.flow..";
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/dev/asyncstate/samples/"))
          .importPackages("dev.asyncstate");
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .importUrl(Source.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(LIBRARY);
  }

  @Test
  void theCoreUsesOnlyTheJdkAndJSpecify() {
    classes()
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage("java..", "org.jspecify.annotations")
                .or(describe("are in the core", PackageDependenciesTest::isInTheCore)))
        .check(CORE);
  }

  @Test
  void onlyTheBridgeNeedsFlowWhichOlderAndroidLacks() {
    noClasses()
        .that()
        .resideOutsideOfPackage(FLOW_BRIDGE)
        .should()
        .dependOnClassesThat(
            resideInAPackage(FLOW_BRIDGE).or(nameStartingWith("java.util.concurrent.Flow")))
        .check(LIBRARY);
  }

  private static boolean isInTheCore(JavaClass type) {
    return CORE.contain(type.getBaseComponentType().getName());
  }
}
