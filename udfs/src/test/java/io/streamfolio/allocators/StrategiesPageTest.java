package io.streamfolio.allocators;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Keeps docs/strategies.md in step with the declarations. */
class StrategiesPageTest {
  /** The rows of the first table under a heading, without its head. */
  private static List<String> table(String heading) throws IOException {
    Path page = Path.of(System.getProperty("project.root"), "docs", "strategies.md");
    return Files.readAllLines(page).stream()
        .dropWhile(line -> !line.equals("## " + heading))
        .dropWhile(line -> !line.startsWith("|"))
        .takeWhile(line -> line.startsWith("|"))
        .skip(2)
        .toList();
  }

  @Test
  void everyAllocatorHasARow() throws IOException {
    assertThat(table("Choosing one"))
        .map(row -> row.split("`", -1)[1])
        .containsExactlyInAnyOrderElementsOf(
            Allocators.all().stream().map(AllocatorType::name).toList());
  }

  @Test
  void theParametersAreAsDeclared() throws IOException {
    List<String> declared = new ArrayList<>();
    for (AllocatorType type : Allocators.all()) {
      for (Parameter each : type.parameters()) {
        declared.add(
            "| `%s` | `%s` | %s | %s | %s |"
                .formatted(
                    type.name(), each.name(), each.defaultValue(), each.range(), each.meaning()));
      }
    }
    assertThat(table("Parameters")).containsExactlyElementsOf(declared);
  }
}
