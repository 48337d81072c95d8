package io.streamfolio.input.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SideTableTest {
  @TempDir Path folder;

  private double first(String delimiter, String number, String other) throws IOException {
    String text =
        "instrument|quantity\nAAA|\"%s\"\nBBB|\"%s\"\n"
            .formatted(number, other)
            .replace("|", delimiter.replace("tab", "\t"));
    Path file = Files.writeString(folder.resolve("holdings.csv"), text);
    return new SideTable(file.toString(), null, "instrument").lines.get(0).real("quantity", 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ";|1.200|40,5|1200",
        ";|1.200|40.5|1.2",
        ";|1,200|15,000.25|1200",
        ";|1,200|40|1.2",
        "tab|1,200|40.5|1200",
        "tab|1.200|40|1.2",
        ",|1.200|40|1.2"
      })
  void otherNumbersSettleOneWithTwoReadings(
      String delimiter, String number, String other, double expected) throws IOException {
    assertThat(first(delimiter, number, other)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {";|1.200", "tab|1,200", ",|1,200"})
  void oneThatNothingSettlesIsRefused(String delimiter, String number) {
    assertThatThrownBy(() -> first(delimiter, number, "40"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("line 2", "two readings");
  }
}
