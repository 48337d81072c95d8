package io.streamfolio;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The JIT ignores a directive that names nothing, and a sweep then only gets slower. */
class CompilerDirectivesTest {
  private static final Pattern METHOD =
      Pattern.compile("[\\w.*$]+::[\\w*]+|io/streamfolio/[\\w/*$]+\\.[\\w*]+");

  private static final List<String> METHODS =
      new ClassFileImporter()
              .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
              .withImportOption(location -> !location.contains("-tests.jar"))
              .importPackages("io.streamfolio")
              .stream()
              .flatMap(type -> type.getMethods().stream())
              .map(method -> method.getOwner().getName() + "::" + method.getName())
              .toList();

  private static String text(String file) throws IOException {
    return Files.readString(Path.of(System.getProperty("project.root"), file));
  }

  private static List<Pattern> directives(String file) throws IOException {
    return METHOD
        .matcher(text(file))
        .results()
        .map(MatchResult::group)
        .map(name -> name.contains("::") ? name : name.replace(".", "::").replace('/', '.'))
        .map(name -> Pattern.compile(Pattern.quote(name).replace("*", "\\E.*\\Q")))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "streamfolio",
        "flink-conf/local/inlining.options",
        "flink-conf/local/sweep-compiler.json"
      })
  void everyDirectiveNamesAMethod(String file) throws IOException {
    assertThat(directives(file))
        .isNotEmpty()
        .allMatch(directive -> METHODS.stream().anyMatch(directive.asMatchPredicate()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"flink-conf/local/inlining.options", "flink-conf/local/sweep-compiler.json"})
  void everyVectorKernelHasADirective(String file) throws IOException {
    List<Pattern> own =
        directives(file).stream().filter(each -> each.pattern().contains("Vector")).toList();
    assertThat(METHODS.stream().filter(method -> method.contains(".Vector")))
        .isNotEmpty()
        .allMatch(method -> own.stream().anyMatch(each -> each.matcher(method).matches()));
  }
}
