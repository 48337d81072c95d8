package io.streamfolio.allocators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.BadInputException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GridTest {
  private static List<String> specs(String text) {
    Grid grid = Grid.parse(text);
    return IntStream.range(0, grid.size()).mapToObj(point -> grid.spec(point).toString()).toList();
  }

  @Test
  void theLastParameterVariesFastest() {
    assertThat(specs("r-ewrls:rank=2..1|auto,nu=0.5,loss=huber|logcosh"))
        .containsExactly(
            "r-ewrls:rank=2,nu=0.5,loss=huber",
            "r-ewrls:rank=2,nu=0.5,loss=logcosh",
            "r-ewrls:rank=1,nu=0.5,loss=huber",
            "r-ewrls:rank=1,nu=0.5,loss=logcosh",
            "r-ewrls:rank=auto,nu=0.5,loss=huber",
            "r-ewrls:rank=auto,nu=0.5,loss=logcosh");
  }

  @Test
  void aRangeHasBothEndsAndRoundNumbers() {
    assertThat(specs("eg:eta=0.1..0.5/5"))
        .containsExactly("eg:eta=0.1", "eg:eta=0.2", "eg:eta=0.3", "eg:eta=0.4", "eg:eta=0.5");
  }

  @Test
  void aValueCountsOnceHoweverItIsSpelled() {
    assertThat(specs("eg:eta=0.5|5e-1|.50")).containsExactly("eg:eta=0.5");
    assertThat(Grid.parse("r-ewrls:rank=1..3"))
        .isEqualTo(Grid.parse("r-ewrls:nu=0.99,rank=1|2|3"))
        .isNotEqualTo(Grid.parse("r-ewrls:rank=1..4"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "r-ewrls:lambda=0.5..0.9; 0.5..0.9/10",
        "r-ewrls:lambda=0.5..0.9/1; at least 2",
        "r-ewrls:lambda=0.5..0.9/0; at least 2",
        "r-ewrls:lambda=0.5..0.9/x; is no range",
        "r-ewrls:lambda=0.5..; is no range",
        "r-ewrls:lambda=0.5..1.5/3; lambda cannot be '1.5'",
        "r-ewrls:rank=1..4/3; rank cannot be '2.5'",
        "r-ewrls:rank=1||2; rank cannot be ''",
        "r-ewrls:rnak=1..2; it takes lambda, rank",
        "r-ewrls:lambda=0.5..0.9/99999999999999999999; at most 2,000,000",
        "r-ewrls:lambda=0.5..0.9/2000,nu=0..1/2000; 4,000,000 points"
      })
  void aBadGridIsRefusedWithTheRemedy(String grid, String message) {
    assertThatThrownBy(() -> Grid.parse(grid))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
