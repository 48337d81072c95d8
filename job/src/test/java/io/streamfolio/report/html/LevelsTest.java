package io.streamfolio.report.html;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LevelsTest {
  @Property(tries = 300, seed = "1")
  void cyclesGiveBackAnyColumn(@ForAll List<@IntRange(max = 3) Integer> column) {
    Levels levels = new Levels(column.size());
    for (int point = 0; point < column.size(); point++) {
      levels.set(point, column.get(point).toString());
    }
    List<Integer> cycles = levels.cycles();
    List<Integer> read = new ArrayList<>();
    for (int c = 0; c < cycles.size(); c += 4) {
      for (int i = 0; i < cycles.get(c + 3); i++) {
        int code = cycles.get(c) + i / cycles.get(c + 2) % cycles.get(c + 1);
        read.add(Integer.valueOf(levels.texts().get(code)));
      }
    }
    assertThat(read).isEqualTo(column);
  }

  @Test
  void anAxisOfAGridIsOneCycle() {
    Levels levels = new Levels(15_000);
    for (int point = 0; point < 15_000; point++) {
      levels.set(point, "level " + point / 3 % 200);
    }
    assertThat(levels.cycles()).containsExactly(0, 200, 3, 15_000);
  }

  @Test
  void onlyTheNamedParameterLosesItsValue() {
    assertThat(SweepData.blank("r:scale-window=20,window=20", "window", "20"))
        .isEqualTo("r:scale-window=20,window=");
    assertThat(SweepData.blank("r:window=20,rank=2", "window", "20")).isEqualTo("r:window=,rank=2");
    assertThat(SweepData.blank("r:window=200", "window", "20")).isEqualTo("r:window=200");
    assertThat(SweepData.blank("naive", "window", "")).isEqualTo("naive");
  }
}
