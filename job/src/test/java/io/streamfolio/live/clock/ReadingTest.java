package io.streamfolio.live.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ReadingTest {
  private final Reading reading = new Reading();

  private List<String> holes(long asked, long first, long emptyUntil, boolean starting) {
    Survey survey =
        new Survey("", List.of(new Survey.Partition(0, first, emptyUntil)), asked, 0, 0);
    return reading.check(survey, 0, starting, asked + 1).stream()
        .map(hole -> hole.from() + ".." + hole.to())
        .toList();
  }

  @Test
  void retentionThatOvertakesARunningJobIsReportedOnceThoughTheFirstSurveyIsStale() {
    reading.read(0, 1);
    reading.read(40, 1);
    assertThat(holes(10, 0, 0, false)).isEmpty();
    assertThat(holes(10, 0, 0, false)).isEmpty();
    assertThat(holes(20, 39, 0, false)).containsExactly("1..39");
    assertThat(holes(30, 39, 0, false)).isEmpty();
  }

  @Test
  void markersAndTicksOnTheirWayAreNoHoles() {
    reading.read(0, 1);
    reading.read(2, 1);
    assertThat(holes(10, 0, 0, false)).isEmpty();
    assertThat(holes(20, 0, 0, false)).isEmpty();
    assertThat(holes(30, 4, 0, false)).isEmpty();
    reading.read(3, 1);
    assertThat(holes(40, 4, 5, false)).isEmpty();
    assertThat(holes(50, 5, 0, true)).isEmpty();
    assertThat(holes(60, 9, 0, true)).containsExactly("5..9");
  }
}
