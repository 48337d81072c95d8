package io.streamfolio.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Combinatorially symmetric cross-validation (Bailey, Borwein, López de Prado and Zhu). For each of
 * the 12,870 ways to choose half of the blocks, it finds the trial with the best Sharpe ratio on
 * that half, and ranks it among all trials on the other half.
 */
final class CrossValidation {
  private static final int ALL = (1 << Trials.BLOCKS) - 1;

  /** Lowers a bar by more than rounding can, so that no equal of the leader slips under it. */
  private static final double SLACK = 1e-12;

  /** Each worker loads every tile, which more of them would spend most of their time on. */
  private static final int MOST_WORKERS = 8;

  /** Until the loops are compiled, threads slow each other down by sharing the JIT's counters. */
  private static final int TRIALS_PER_WORKER = 25_000;

  private final Trials trials;
  private final int[] counted;
  private final int workers;

  /** Subsets of eight blocks, grouped by how many they hold. */
  private final int[][] subsets = subsetsBySize();

  // These are indexed by an early and a late subset; ALL less an index is the other half.
  private final int[] leader = new int[ALL + 1];
  private final double[] leadingScore = new double[ALL + 1];
  private final double[] rivalSignedSquare = new double[ALL + 1];
  private final double[] rivalSquares = new double[ALL + 1];
  private final int[] aboveLessBelow = new int[ALL + 1];

  private CrossValidation(Trials trials, int workers) {
    this.trials = trials;
    counted = trials.counted();
    this.workers = workers;
    Arrays.fill(leadingScore, -Double.MAX_VALUE);
  }

  /** Every split; none if a block would be empty, or if there is nothing to choose between. */
  static List<Split> splits(Trials trials, double periodsPerYear) {
    int cores = Math.min(MOST_WORKERS, Runtime.getRuntime().availableProcessors());
    return splits(
        trials, periodsPerYear, Math.max(1, Math.min(cores, trials.count() / TRIALS_PER_WORKER)));
  }

  static List<Split> splits(Trials trials, double periodsPerYear, int workers) {
    if (trials.rows() < Trials.BLOCKS || !trials.differ()) {
      return List.of();
    }
    CrossValidation validation = new CrossValidation(trials, workers);
    // A tie goes to the earlier trial, so a copy never leads, but would pass every screen.
    validation.forEachEarlySubset(trials.originals(), validation::challengeLeaders);
    validation.forEachEarlySubset(validation.counted, validation::rankRivals);
    return validation.results(Math.sqrt(periodsPerYear));
  }

  private static int[][] subsetsBySize() {
    int[][] groups = new int[Tile.HALF + 1][0];
    for (int subset = 0; subset < Tile.SUBSETS; subset++) {
      int size = Integer.bitCount(subset);
      groups[size] = Arrays.copyOf(groups[size], groups[size].length + 1);
      groups[size][groups[size].length - 1] = subset;
    }
    return groups;
  }

  private static int index(int early, int late) {
    return early << Tile.HALF | late;
  }

  private interface Step {
    void take(Tile tile, int early, int[] lates);
  }

  /**
   * Workers take different early subsets, so they share no entry, and their number changes none.
   */
  private void forEachEarlySubset(int[] members, Step step) {
    IntStream.range(0, workers).parallel().forEach(worker -> takeShare(members, worker, step));
  }

  /** Each tile samples the whole grid, so the first few already hold leaders that few can beat. */
  private void takeShare(int[] members, int worker, Step step) {
    int tiles = (members.length + Tile.WIDTH - 1) / Tile.WIDTH;
    Tile tile = new Tile(trials, Math.min(Tile.WIDTH, members.length));
    for (int first = 0; first < tiles; first++) {
      tile.load(members, first, tiles);
      for (int size = 0; size <= Tile.HALF; size++) {
        for (int at = worker; at < subsets[size].length; at += workers) {
          step.take(tile, subsets[size][at], subsets[Tile.HALF - size]);
        }
      }
    }
  }

  /** Screens the whole tile against the leaders, and looks closely at the few that might win. */
  private void challengeLeaders(Tile tile, int early, int[] lates) {
    double[] marks = new double[tile.size()];
    for (int late : lates) {
      double score = leadingScore[index(early, late)];
      tile.markAbove(early, late, score - SLACK * (1 + Math.abs(score)), marks);
    }
    for (int slot = 0; slot < marks.length; slot++) {
      if (marks[slot] != 0) {
        challenge(tile, slot, early, lates);
      }
    }
  }

  private void challenge(Tile tile, int slot, int early, int[] lates) {
    int trial = tile.trial(slot);
    for (int late : lates) {
      int in = index(early, late);
      double score = tile.signedSquare(slot, early, late) / tile.squares(slot, early, late);
      if (score > leadingScore[in] || (score == leadingScore[in] && trial < leader[in])) {
        leadingScore[in] = score;
        leader[in] = trial;
        int otherEarly = Tile.SUBSETS - 1 - early;
        int otherLate = Tile.SUBSETS - 1 - late;
        rivalSignedSquare[ALL - in] = tile.signedSquare(slot, otherEarly, otherLate);
        rivalSquares[ALL - in] = tile.squares(slot, otherEarly, otherLate);
      }
    }
  }

  /** On each set of blocks, the rival is the trial that won on all the others. */
  private void rankRivals(Tile tile, int early, int[] lates) {
    for (int late : lates) {
      int out = index(early, late);
      aboveLessBelow[out] +=
          tile.aboveLessBelow(early, late, rivalSignedSquare[out], rivalSquares[out]);
    }
  }

  private List<Split> results(double annualising) {
    List<Split> splits = new ArrayList<>();
    for (int size = 0; size <= Tile.HALF; size++) {
      for (int early : subsets[size]) {
        for (int late : subsets[Tile.HALF - size]) {
          splits.add(result(early, late, annualising));
        }
      }
    }
    return splits;
  }

  private Split result(int early, int late, double annualising) {
    int in = index(early, late);
    int chosen = late << Tile.HALF | early;
    return new Split(
        annualising * trials.sharpe(leader[in], chosen),
        annualising * trials.sharpe(leader[in], ALL - chosen),
        0.5 - aboveLessBelow[ALL - in] / (2.0 * (counted.length + 1)));
  }
}
