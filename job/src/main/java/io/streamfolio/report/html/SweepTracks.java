package io.streamfolio.report.html;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The tracks that a sweep's report has room for.
 *
 * @param top how many of them, from the first, are the top of the ranking
 */
record SweepTracks(List<Track> tracks, int top) {
  private static final int MOST_TOP = 20;
  private static final int MOST_WALKS = 12;

  /** The best backtests, then the walks forward from the winner's on, each after its benchmark. */
  static SweepTracks choose(FinishedSweep sweep, List<Track> all) {
    int[] ranking = sweep.ranking();
    Set<Track> chosen = new LinkedHashSet<>();
    for (int place = 0; place < Math.min(MOST_TOP, Math.min(all.size(), ranking.length)); place++) {
      int point = ranking[place];
      if (!all.get(place).label().equals(sweep.strategy(point) + variant(sweep, point))) {
        break;
      }
      chosen.add(all.get(place));
    }
    int top = chosen.size();
    String winners = Track.WALK_FORWARD + variant(sweep, ranking[0]);
    List<Track> walks =
        all.stream()
            .filter(Track::walksForward)
            .sorted(Comparator.comparing(walk -> !walk.label().equals(winners)))
            .limit(MOST_WALKS)
            .toList();
    for (Track walk : walks) {
      String benchmark = walk.label().replace(Track.WALK_FORWARD, "naive");
      all.stream().filter(track -> track.label().equals(benchmark)).limit(1).forEach(chosen::add);
      chosen.add(walk);
    }
    all.stream().filter(Track::isBenchmark).forEach(chosen::add);
    return new SweepTracks(List.copyOf(chosen), top);
  }

  /** What follows the strategy in a label. */
  static String variant(FinishedSweep sweep, int point) {
    List<String> options = sweep.sweptOptions();
    return options.isEmpty()
        ? ""
        : options.stream()
            .map(option -> option + " " + sweep.value(point, option))
            .collect(joining(", ", " (", ")"));
  }
}
