package io.streamfolio.accounting;

import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Simplex;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A portfolio's performance so far. All figures are fractions, and an undefined one is NaN. */
@SuppressWarnings("EnumOrdinal") // The arrays and the stored state are laid out by ordinal.
public final class Metrics {

  /** A figure that only some terms call for, in the order of its columns. */
  public enum Extra {
    /** The yearly return that {@link #BETA} does not explain. */
    ALPHA,
    /** The slope of the return on the benchmark's, both above cash. */
    BETA,
    TRACKING_ERROR,
    INFORMATION_RATIO,
    /** The trades that could not keep every limit. */
    BREACHES;

    public String column() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** Those that any of these terms call for. */
    public static List<Extra> of(List<Terms> terms) {
      return Stream.of(values())
          .filter(extra -> terms.stream().anyMatch(extra::isCalledFor))
          .toList();
    }

    private boolean isCalledFor(Terms terms) {
      return this == BREACHES ? terms.countsBreaches() : !terms.particulars().benchmark().isEmpty();
    }
  }

  private static final int FIGURES = Figure.values().length;

  private final Status status;
  private final double[] figures;

  private Metrics(Status status, double[] figures) {
    this.status = status;
    this.figures = figures;
  }

  /** Takes the years that the periods lasted, or NaN to count rows. */
  static Metrics of(Status status, long periods, double years, double[] tally, Terms terms) {
    boolean failed = status == Status.FAILED || !Double.isFinite(tally[Tally.SQUARES]);
    boolean extras = Extra.ALPHA.isCalledFor(terms) || Extra.BREACHES.isCalledFor(terms);
    Metrics metrics =
        new Metrics(
            failed ? Status.FAILED : status,
            new double[FIGURES + (extras ? Extra.values().length : 0)]);
    Arrays.fill(metrics.figures, Double.NaN);
    metrics.set(Figure.PERIODS, (double) periods);
    if (!failed) {
      metrics.setPath((double) periods, years, tally, terms);
      metrics.setMoments((double) periods, tally, terms);
      for (int at = FIGURES; at < metrics.figures.length; at++) {
        double value =
            Comparisons.figure(Extra.values()[at - FIGURES], tally, terms.periodsPerYear());
        metrics.figures[at] = Double.isFinite(value) ? value : Double.NaN;
      }
    }
    return metrics;
  }

  private void setPath(double n, double years, double[] tally, Terms terms) {
    set(Figure.AVERAGE_GAIN, tally[Tally.GAINS] / tally[Tally.GAIN_COUNT]);
    set(Figure.AVERAGE_LOSS, tally[Tally.LOSSES] / tally[Tally.LOSS_COUNT]);
    set(Figure.WIN_RATE, tally[Tally.GAIN_COUNT] / n);
    set(Figure.SUMMED_DRAWDOWN, 0 - tally[Tally.WORST_FALL]);
    set(Figure.FINAL_WEALTH, tally[Tally.WEALTH]);
    set(Figure.MAX_DRAWDOWN, 1 - tally[Tally.WORST_OF_PEAK]);
    set(Figure.TURNOVER, tally[Tally.TURNOVER] / Math.max(0, tally[Tally.TRADES] - 1));
    double growth = StrictMath.log(tally[Tally.WEALTH]);
    set(
        Figure.CAGR,
        StrictMath.expm1(
            Double.isNaN(years) ? growth * terms.periodsPerYear() / n : growth / years));
    set(Figure.CALMAR, get(Figure.CAGR) / unlessRounding(get(Figure.MAX_DRAWDOWN)));
  }

  private void setMoments(double n, double[] tally, Terms terms) {
    double year = terms.periodsPerYear();
    double m1 = tally[Tally.SUM] / n;
    double m2 = tally[Tally.SQUARES] / n;
    double m3 = tally[Tally.CUBES] / n;
    double m4 = tally[Tally.FOURTHS] / n;
    double mean = tally[Tally.SHIFT] + m1;
    boolean cashVaries = tally[Comparisons.CASH_ROWS] > 0;
    double excess =
        cashVaries
            ? tally[Comparisons.EXCESS] / tally[Comparisons.CASH_ROWS]
            : mean - terms.cashReturn();
    double variance = m2 - m1 * m1 < Simplex.NO_MOVEMENT * Simplex.NO_MOVEMENT ? 0 : m2 - m1 * m1;
    double deviation = Math.sqrt(variance * n / (n - 1));
    set(Figure.ANNUAL_RETURN, year * mean);
    set(Figure.ANNUAL_VOLATILITY, Math.sqrt(year) * deviation);
    double risk = cashVaries ? Comparisons.excessDeviation(tally) : deviation;
    set(Figure.SHARPE, Math.sqrt(year) * excess / risk);
    double downside = unlessRounding(Math.sqrt(tally[Tally.DOWNSIDE] / n));
    set(Figure.SORTINO, Math.sqrt(year) * excess / downside);
    double third = m3 - 3 * m1 * m2 + 2 * m1 * m1 * m1;
    double fourth = m4 - 4 * m1 * m3 + 6 * m1 * m1 * m2 - 3 * m1 * m1 * m1 * m1;
    set(Figure.SKEWNESS, third / (variance * Math.sqrt(variance)));
    set(Figure.KURTOSIS, fourth / (variance * variance));
    double ratio = excess / risk;
    double spread =
        1 - get(Figure.SKEWNESS) * ratio + (get(Figure.KURTOSIS) - 1) / 4 * ratio * ratio;
    set(Figure.SHARPE_STANDARD_ERROR, Math.sqrt(year * spread / (n - 1)));
  }

  /** A risk that is only rounding is none, so that no ratio is formed with it. */
  private static double unlessRounding(double risk) {
    return risk < Simplex.NO_MOVEMENT ? 0 : risk;
  }

  private void set(Figure figure, double value) {
    figures[figure.ordinal()] = Double.isFinite(value) ? value : Double.NaN;
  }

  public Status status() {
    return status;
  }

  public double get(Figure figure) {
    return figures[figure.ordinal()];
  }

  /** NaN if the terms call for none of these. */
  public double get(Extra figure) {
    return figures.length > FIGURES ? figures[FIGURES + figure.ordinal()] : Double.NaN;
  }

  /** Whether the terms call for any {@link Extra}. */
  public boolean hasExtras() {
    return figures.length > FIGURES;
  }

  public void write(DataOutput out) throws IOException {
    out.writeByte(status.ordinal());
    ArrayIo.writeSized(out, figures);
  }

  public static Metrics read(DataInput in) throws IOException {
    return new Metrics(Status.values()[in.readByte()], ArrayIo.readSized(in));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Metrics metrics
        && status == metrics.status
        && Arrays.equals(figures, metrics.figures);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(figures);
  }

  @Override
  public String toString() {
    return status + " " + Arrays.toString(figures);
  }
}
