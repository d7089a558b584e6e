package dev.asyncstate.checks.api;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameStartingWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Covers every published library. A rule that meets no class fails. */
class PackageDependenciesTest {
  private static final String FLOW_BRIDGE = "dev.asyncstate.flow..";
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/dev/asyncstate/samples/"))
          .withImportOption(location -> !location.contains("/dev/asyncstate/checks/"))
          .importPackages("dev.asyncstate");
  private static final JavaClasses CORE = Artifact.CORE.classes();

  @Test
  void packagesFormNoCycle() {
    Internals.checkNoCycleOnEitherSide(LIBRARY);
  }

  @Test
  void noPublicSignatureMentionsAnInternalType() {
    assertThat(Internals.leaks(LIBRARY)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = "CORE", mode = EnumSource.Mode.EXCLUDE)
  void noOtherLibraryUsesTheCoresInternals(Artifact artifact) {
    Internals.checkUnusedBy(artifact.classes());
  }

  @Test
  void eachInternalPackageSaysItsJobAndStaysSmall() throws IOException {
    assertThat(Artifact.CORE.javaSources().resolve("dev/asyncstate")).isDirectory();
    assertThat(Internals.untidyPackages(Artifact.CORE.javaSources())).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void eachArtifactKeepsToItsOwnPackages(Artifact artifact) {
    classes().should().resideInAPackage(artifact.rootPackage + "..").check(artifact.classes());
  }

  @ParameterizedTest
  @EnumSource(names = {"JACKSON", "MATCH", "QUERY_STRING", "SQLITE", "ANDROID", "DEVTOOLS"})
  void theJavaExtensionsNeedNoKotlin(Artifact artifact) {
    noClasses()
        .should()
        .dependOnClassesThat(resideInAnyPackage("kotlin..", "kotlinx.."))
        .check(artifact.classes());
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
