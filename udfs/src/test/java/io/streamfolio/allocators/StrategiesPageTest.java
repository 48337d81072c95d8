package io.streamfolio.allocators;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    Map<String, List<String>> owners = new LinkedHashMap<>();
    for (AllocatorType type : Allocators.all()) {
      for (Parameter each : type.parameters()) {
        String range =
            each.range()
                .replaceFirst("^a number(,| from)? ", "")
                .replace("a whole number from", "whole,")
                .replace("1000000000000", "1e12");
        String row =
            "`%s=%s` | %s | %s".formatted(each.name(), each.defaultValue(), range, each.meaning());
        owners.computeIfAbsent(row, unused -> new ArrayList<>()).add("`" + type.name() + "`");
      }
    }
    List<String> declared = new ArrayList<>();
    owners.forEach(
        (row, names) -> declared.add("| " + String.join(", ", names) + " | " + row + " |"));
    assertThat(table("Parameters")).containsExactlyElementsOf(declared);
  }
}
