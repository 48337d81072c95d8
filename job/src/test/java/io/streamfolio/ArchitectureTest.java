package io.streamfolio;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.streamfolio.operators.StateCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each package may use those before it, and the root package. */
  private static final List<String> ORDER =
      Stream.of(
              "numerics",
              "numerics.symmetric",
              "numerics.program",
              "market.calendar",
              "market.companion",
              "market",
              "mandate",
              "trading",
              "allocators",
              "allocators.benchmark",
              "allocators.rewrls",
              "allocators.variance.solver",
              "allocators.variance",
              "allocators.risk",
              "allocators.online",
              "allocators.pattern",
              "allocators.blend",
              "allocators.builtin",
              "accounting",
              "selection",
              "sweep",
              "sweep.plan",
              "sweep.run",
              "sweep.walkforward",
              "operators",
              "operators.state",
              "operators.steps",
              "input.cell",
              "yaml",
              "input.option",
              "input.parquet",
              "input.file",
              "input.table",
              "input.layout",
              "input.load",
              "input.audit",
              "input.meaning",
              "input.reference",
              "input",
              "report",
              "report.files",
              "report.html",
              "pipeline.engine",
              "pipeline",
              "live",
              "live.wire",
              "live.config",
              "live.clock",
              "live.events",
              "live.store",
              "live.publish",
              "live.status",
              "live.job",
              "live.run",
              "live.tools",
              "cli.console",
              "cli.options",
              "cli.desk",
              "cli")
          .map(name -> "io.streamfolio." + name)
          .toList();

  private static final int MOST_FILES = 22;

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("-tests.jar"))
          .withImportOption(location -> !location.contains("/io/streamfolio/avro/"))
          .importPackages("io.streamfolio");

  @Test
  void dependenciesPointOneWay() {
    List<String> backwards =
        PRODUCT.stream()
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .filter(
                use ->
                    rank(use.getTargetClass().getBaseComponentType()) > rank(use.getOriginClass()))
            .map(use -> use.getDescription())
            .toList();
    assertThat(backwards).isEmpty();
  }

  private static int rank(JavaClass type) {
    return ORDER.indexOf(type.getPackageName());
  }

  @Test
  void everyPackageHasItsPlaceSaysItsJobAndIsSmall() throws IOException {
    Set<String> packages = new TreeSet<>();
    PRODUCT.forEach(type -> packages.add(type.getPackageName()));
    packages.remove("io.streamfolio");
    assertThat(packages).isSubsetOf(ORDER);
    for (String name : ORDER) {
      String module =
          ORDER.indexOf(name) < ORDER.indexOf("io.streamfolio.input.cell") ? "udfs" : "job";
      Path folder =
          Path.of(
              System.getProperty("project.root"), module, "src/main/java", name.replace('.', '/'));
      assertThat(folder.resolve("package-info.java")).content().containsPattern("may[\\s*]+use");
      try (Stream<Path> files = Files.list(folder)) {
        assertThat(files.filter(Files::isRegularFile))
            .as(name)
            .hasSizeLessThanOrEqualTo(MOST_FILES);
      }
    }
  }

  @Test
  void theLibraryNeedsOnlyHipparchus() {
    String[] library =
        ORDER.subList(0, ORDER.indexOf("io.streamfolio.operators")).toArray(String[]::new);
    classes()
        .that()
        .resideInAnyPackage(library)
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(library)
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

  @Test
  void aRestoreCanFindEveryStateCodec() {
    List<String> declared =
        PRODUCT.stream()
            .filter(type -> !type.isInterface() && type.isAssignableTo(StateCodec.class))
            .map(JavaClass::getName)
            .toList();
    Map<String, String> byId = new HashMap<>();
    for (StateCodec<?> codec : ServiceLoader.load(StateCodec.class)) {
      byId.put(codec.id(), codec.getClass().getName());
    }
    assertThat(byId.values()).containsExactlyInAnyOrderElementsOf(declared);
    // Savepoints hold these.
    assertThat(byId).containsKeys("partial-bar", "portfolio", "market-time", "roster", "outbox");
  }

  @Test
  void theKernelsShareOneVectorSpecies() {
    List<String> choosers =
        PRODUCT.stream()
            .flatMap(type -> type.getFieldAccessesFromSelf().stream())
            .filter(access -> access.getName().startsWith("SPECIES_"))
            .map(access -> access.getOriginOwner().getSimpleName())
            .toList();
    assertThat(choosers).containsOnly("LaneSpecies");
  }
}
