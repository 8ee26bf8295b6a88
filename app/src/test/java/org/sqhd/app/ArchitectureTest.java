package org.sqhd.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.Slice;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The arrows between the modules, and what the engine and the public API keep out. */
class ArchitectureTest {
  private static final JavaClasses CLASSES = importClasses();

  private static JavaClasses importClasses() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
        .withImportOption(location -> !location.contains("-tests.jar"))
        .importPackages("org.sqhd");
  }

  @Test
  void modulesUseOnlyWhatTheirArrowsPointTo() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("api")
        .definedBy("org.sqhd.api..")
        .layer("app")
        .definedBy("org.sqhd.app..")
        .layer("actors")
        .definedBy("org.sqhd.actors..")
        .layer("protocol")
        .definedBy("org.sqhd.protocol..")
        .layer("config")
        .definedBy("org.sqhd.config..")
        .layer("engine")
        .definedBy("org.sqhd.engine..")
        .whereLayer("api")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("app")
        .mayOnlyBeAccessedByLayers("api")
        .whereLayer("actors")
        .mayOnlyBeAccessedByLayers("api", "app")
        .whereLayer("protocol")
        .mayOnlyBeAccessedByLayers("actors")
        .whereLayer("config")
        .mayOnlyBeAccessedByLayers("api", "app", "actors")
        .whereLayer("protocol")
        .mayNotAccessAnyLayer()
        .whereLayer("engine")
        .mayNotAccessAnyLayer()
        .check(CLASSES);
  }

  @Test
  void appPackagesHaveNoCycles() {
    slices().matching("org.sqhd.app.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"engine", "actors"})
  void packagesHaveNoCycles(String module) {
    // The pattern makes the root package a slice too.
    slices()
        .matching("org.sqhd.(**)")
        .that(
            DescribedPredicate.describe(
                "are in " + module, (Slice slice) -> slice.getNamePart(1).startsWith(module)))
        .should()
        .beFreeOfCycles()
        .check(CLASSES);
  }

  @Test
  void engineHasNoAkkaOrSockets() {
    noClasses()
        .that()
        .resideInAPackage("org.sqhd.engine..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("akka..", "java.nio.channels..", "java.net..")
        .check(CLASSES);
  }

  @Test
  void linearAlgebraHasOneHome() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..linalg..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.ejml..", "org.hipparchus.linear..")
        .check(CLASSES);
  }

  @Test
  void engineHasNoFileButItsScratchFile() {
    noClasses()
        .that()
        .resideInAPackage("org.sqhd.engine..")
        .and()
        .haveNameNotMatching(".*\\.storage\\.Scratch.*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.nio.file..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("java\\.io\\.(RandomAccess)?File.*")
        .check(CLASSES);
  }

  @Test
  void engineStartsNoThreads() {
    noClasses()
        .that()
        .resideInAPackage("org.sqhd.engine..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.(Executors|ForkJoinPool|\\w*ThreadPoolExecutor|Timer)")
        .check(CLASSES);
    assertThat(
            CLASSES.stream()
                .filter(type -> type.getPackageName().startsWith("org.sqhd.engine"))
                .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
                .map(call -> call.getTarget().getFullName()))
        .isNotEmpty()
        .noneMatch(name -> name.matches("java\\.(lang\\.Thread\\.<init>|util\\..*\\.parallel).*"));
  }

  @Test
  void publicApiShowsNoInternalType() {
    List<String> shown =
        CLASSES.stream()
            .filter(type -> type.getPackageName().equals("org.sqhd.api"))
            .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(member -> member.getAllInvolvedRawTypes().stream())
            .map(JavaClass::getBaseComponentType)
            .filter(type -> !type.isPrimitive())
            .map(JavaClass::getName)
            .toList();
    assertThat(shown).isNotEmpty().allMatch(name -> name.matches("(java|org\\.sqhd\\.api)\\..*"));
  }
}
