package io.streamfolio.report.html;

import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.report.Ranking;
import io.streamfolio.selection.Verdict;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Shows a {@link Ranking} to the report. */
public record RankedSweep(
    Ranking ranked, Verdict verdict, String command, Map<String, String> liveOptions)
    implements FinishedSweep {
  @Override
  public int size() {
    return ranked.space().size();
  }

  @Override
  public List<String> parameters() {
    return Stream.concat(ranked.space().sweptParameters().stream(), sweptOptions().stream())
        .toList();
  }

  @Override
  public List<String> sweptOptions() {
    return ranked.space().sweptOptions().stream().map(OptionKey::key).toList();
  }

  @Override
  public String value(int point, String parameter) {
    for (OptionKey<?> option : ranked.space().sweptOptions()) {
      if (option.key().equals(parameter)) {
        return ranked.space().terms(point).text(option);
      }
    }
    return ranked.space().value(point, parameter);
  }

  @Override
  public Metrics metrics(int point) {
    return ranked.metrics(point);
  }

  @Override
  public int[] ranking() {
    return ranked.order();
  }

  @Override
  public String strategy(int point) {
    return ranked.space().spec(point).toString();
  }
}
