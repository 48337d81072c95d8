package io.streamfolio.allocators.online;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.RowHistory;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Simplex;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** {@link Anticor}'s signal: an expert for each window, which all the mixes share. */
final class Experts implements Signal<double[][]> {
  /** The experts of these windows and all between, bought and held. */
  record Mix(int shortest, int longest) implements Comparable<Mix> {
    int size() {
      return longest - shortest + 1;
    }

    @Override
    public int compareTo(Mix other) {
      return longest == other.longest
          ? Integer.compare(shortest, other.shortest)
          : Integer.compare(longest, other.longest);
    }
  }

  /** From this window on, carrying the sums is cheaper than forming them on each row. */
  static final int CARRIED = 12;

  private final List<Mix> mixes;
  private final int instruments;
  private final int[] windows;
  private final RowHistory logs;

  /** By window; empty where no mix needs one. */
  private final double[][] experts;

  private final @Nullable LaggedSums[] sums;
  private final double[] growths;

  /** For each mix, its experts' shares of the wealth. */
  private final double[][] stakes;

  private final Transfer transfer;
  private final double[] scratch;

  Experts(List<Mix> mixes, int instruments) {
    this.mixes = mixes;
    this.instruments = instruments;
    windows =
        mixes.stream()
            .flatMapToInt(mix -> IntStream.rangeClosed(mix.shortest, mix.longest))
            .distinct()
            .sorted()
            .toArray();
    int longest = windows[windows.length - 1];
    // The third window is for a restore to replay the sums.
    logs = new RowHistory(new RowWindow(3 * longest, instruments));
    sums = new LaggedSums[longest + 1];
    experts = new double[longest + 1][0];
    for (int window : windows) {
      experts[window] = Simplex.centre(instruments);
      sums[window] = window < CARRIED ? null : new LaggedSums(window, instruments);
    }
    growths = new double[longest + 1];
    stakes = mixes.stream().map(mix -> Simplex.centre(mix.size())).toArray(double[][]::new);
    transfer = new Transfer(longest, instruments);
    scratch = new double[instruments];
  }

  @Override
  public double[][] newFrame() {
    return new double[mixes.size()][instruments];
  }

  @Override
  public void observe(double[] returns, double[][] frame) {
    for (int j = 0; j < instruments; j++) {
      scratch[j] = StrictMath.log1p(Math.max(returns[j], Simplex.LEAST_RELATIVE - 1));
    }
    logs.add(scratch);
    for (int window : windows) {
      growths[window] = Math.max(1 + Simplex.dot(experts[window], returns), 0);
      if (logs.size() >= 2 * window) {
        transfer.apply(logs.rows(), logs.newest(), window, sums[window], experts[window]);
      }
    }
    for (int view = 0; view < stakes.length; view++) {
      for (int e = 0; e < stakes[view].length; e++) {
        stakes[view][e] *= growths[mixes.get(view).shortest + e];
      }
      Simplex.normalise(stakes[view]);
    }
  }

  @Override
  public void decide(double[][] frame) {
    for (int view = 0; view < stakes.length; view++) {
      double[] weights = frame[view];
      Arrays.fill(weights, 0);
      for (int e = 0; e < stakes[view].length; e++) {
        double stake = stakes[view][e];
        double[] expert = experts[mixes.get(view).shortest + e];
        for (int j = 0; j < weights.length; j++) {
          weights[j] += stake * expert[j];
        }
      }
    }
  }

  @Override
  public Signal<double[][]> follow(UniverseChange change) {
    Experts next = new Experts(mixes, change.instruments());
    double least = StrictMath.log1p(Simplex.LEAST_RELATIVE - 1);
    for (int age = logs.size() - 1; age >= 0; age--) {
      double[] row = change.row(logs.window().row(age), age, true);
      Arrays.setAll(row, j -> row[j] > least ? row[j] : least);
      next.logs.add(row);
    }
    for (int window : windows) {
      next.experts[window] = change.weights(experts[window]);
    }
    System.arraycopy(stakes, 0, next.stakes, 0, stakes.length);
    return next;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    logs.window().write(out);
    ArrayIo.write(out, experts);
    ArrayIo.write(out, stakes);
    for (LaggedSums carried : sums) {
      if (carried != null) {
        out.writeInt(carried.slides);
      }
    }
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    // Version 1 has two windows of rows, and carries no sums.
    RowWindow past = new RowWindow((version == 1 ? 2 : 3) * (experts.length - 1), instruments);
    past.read(in);
    for (int age = past.size() - 1; age >= 0; age--) {
      logs.add(past.row(age));
    }
    ArrayIo.read(in, experts);
    ArrayIo.read(in, stakes);
    for (LaggedSums carried : sums) {
      if (carried != null && version > 1) {
        carried.replay(logs.rows(), logs.newest(), in.readInt());
      }
    }
  }
}
