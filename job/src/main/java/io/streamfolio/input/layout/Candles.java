package io.streamfolio.input.layout;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Four columns that behave as open, high, low and close, whatever they are called.
 *
 * @param close null if the rows do not tell it from the open, or another column may be adjusted
 */
record Candles(@Nullable Column close) {
  static final int WIDEST = 14;
  private static final int ROWS_TO_TRUST = 10;

  /**
   * Looks for candles among columns of numbers.
   *
   * @param named whether the columns have names, which may be those of four instruments
   */
  static @Nullable Candles find(List<Column> columns, boolean named, boolean newestFirst) {
    for (int start = 0; start <= 1 && start + 4 <= columns.size(); start++) {
      for (int i = 0; i < 2 && columns.size() <= WIDEST; i++) {
        Candles candles = at(columns, start, ".,".charAt(i), named, newestFirst);
        if (candles != null) {
          return candles;
        }
      }
    }
    return null;
  }

  private static @Nullable Candles at(
      List<Column> columns, int start, char mark, boolean named, boolean newestFirst) {
    List<double[]> series = columns.stream().skip(start).map(c -> c.numbers(mark)).toList();
    List<double[]> rows = new ArrayList<>();
    for (int n = 0; n < series.get(0).length; n++) {
      double[] row = new double[series.size()];
      for (int j = 0; j < row.length; j++) {
        row[j] = series.get(j)[n];
      }
      if (row[0] > 0 && row[1] > 0 && row[2] > 0 && row[3] > 0) {
        rows.add(newestFirst ? 0 : rows.size(), row);
      }
    }
    int high = bound(rows, 1);
    int low = bound(rows, -1);
    if (high < 0 || low < 0 || high == low) {
      return null;
    }
    List<Integer> inner = new ArrayList<>(List.of(0, 1, 2, 3));
    inner.removeAll(List.of(high, low));
    int a = inner.get(0);
    int b = inner.get(1);
    int crossings = 0;
    int touches = 0;
    double aOpens = 0;
    double bOpens = 0;
    for (int n = 0; n < rows.size(); n++) {
      double[] row = rows.get(n);
      double[] last = rows.get(Math.max(0, n - 1));
      crossings += (row[a] - row[b]) * (last[a] - last[b]) < 0 ? 1 : 0;
      boolean ends = Math.max(row[a], row[b]) == row[high] || Math.min(row[a], row[b]) == row[low];
      touches += ends && row[high] > row[low] && row[a] != row[b] ? 1 : 0;
      aOpens += n == 0 ? 0 : Math.abs(row[a] - last[b]);
      bOpens += n == 0 ? 0 : Math.abs(row[b] - last[a]);
    }
    boolean many = rows.size() >= ROWS_TO_TRUST;
    boolean restless = many && 8 * crossings >= rows.size();
    boolean usual = !named && high == 1 && low == 2 && rows.stream().allMatch(r -> r[1] < 2 * r[2]);
    // A candle opens about where the last one closed.
    boolean chained = rows.size() > 2 && Math.min(aOpens, bOpens) < 0.6 * Math.max(aOpens, bOpens);
    if (!usual && !restless && !(chained && (crossings > 0 || touches > 1))) {
      return null;
    }
    int close = usual || aOpens < bOpens ? b : a;
    boolean sure = (usual || (chained && restless)) && !hasAdjusted(rows, close);
    return new Candles(sure ? columns.get(start + close) : null);
  }

  /** Which of the first four columns is always the largest, or with sign -1 the smallest. */
  private static int bound(List<double[]> rows, int sign) {
    for (int j = 0; j < 4 && !rows.isEmpty(); j++) {
      boolean bounds = true;
      for (double[] row : rows) {
        for (int other = 0; other < 4; other++) {
          bounds &= sign * (row[j] - row[other]) >= 0;
        }
      }
      if (bounds) {
        return j;
      }
    }
    return -1;
  }

  /** Whether the fifth column mostly moves in proportion to the close. */
  private static boolean hasAdjusted(List<double[]> rows, int close) {
    int alike = 0;
    for (int n = 1; n < rows.size() && rows.get(n).length > 4; n++) {
      double[] row = rows.get(n);
      double[] last = rows.get(n - 1);
      alike += Math.abs(row[4] / last[4] / (row[close] / last[close]) - 1) < 1e-3 ? 1 : 0;
    }
    return 2 * alike >= rows.size();
  }
}
