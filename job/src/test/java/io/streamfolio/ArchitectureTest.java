package io.streamfolio;


import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each package may use those before it. */
  private static final List<String> LAYERS =
      List.of(
          "numerics",
          "allocators",
          "accounting",
          "selection",
          "sweep",
          "operators",
          "input",
          "report",
          "pipeline",
          "kafka",
          "cli");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("io.streamfolio");

  private static String[] packages(int from, int to) {
    return LAYERS.subList(from, to).stream()
        .map(name -> "io.streamfolio." + name + "..")
        .toArray(String[]::new);
  }

  @Test
  void dependenciesPointOneWay() {
    for (int layer = 0; layer < LAYERS.size() - 1; layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(layer, layer + 1))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(layer + 1, LAYERS.size()))
          .check(PRODUCT);
    }
  }

  @Test
  void theLibraryNeedsOnlyHipparchus() {
    classes()
        .that()
        .resideInAnyPackage(packages(0, LAYERS.indexOf("operators")))
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(packages(0, LAYERS.indexOf("operators")))
                .or(
                    resideInAnyPackage(
                        "",
                        "io.streamfolio",
                        "java..",
                        "jdk.incubator.vector",
                        "org.hipparchus..",
                        "org.jspecify..")))
        .check(PRODUCT);
  }
}
