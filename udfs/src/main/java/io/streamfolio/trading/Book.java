package io.streamfolio.trading;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a portfolio holds before its first decision.
 *
 * @param amounts of each instrument; empty for a start from cash
 * @param inShares whether those are numbers of shares, and not weights
 * @param cash the money beside the shares; NaN if it is not given
 */
public record Book(List<Double> amounts, boolean inShares, double cash) implements Serializable {
  public static final Book NONE = new Book(List.of(), false, Double.NaN);

  public Book {
    amounts = List.copyOf(amounts);
  }

  public boolean holdsAnything() {
    return amounts.stream().anyMatch(amount -> amount != 0);
  }

  /** What it is worth. Unless its cash is given, cash makes it up to a finite capital. */
  public double value(double[] prices, double capital) {
    if (!inShares || (Double.isNaN(cash) && Double.isFinite(capital))) {
      return capital;
    }
    return (Double.isNaN(cash) ? 0 : cash)
        + IntStream.range(0, amounts.size()).mapToDouble(j -> worth(j, prices)).sum();
  }

  private double worth(int j, double[] prices) {
    return amounts.get(j) == 0 ? 0 : j < prices.length ? amounts.get(j) * prices[j] : Double.NaN;
  }

  /** Its weights, which are NaN if it lacks a price or is worth nothing. */
  public double[] weights(double[] prices, double capital) {
    double value = value(prices, capital);
    return IntStream.range(0, amounts.size())
        .mapToDouble(
            j -> !inShares ? amounts.get(j) : value > 0 ? worth(j, prices) / value : Double.NaN)
        .toArray();
  }

  void write(DataOutput out) throws IOException {
    ArrayIo.writeSized(out, amounts.stream().mapToDouble(amount -> amount).toArray());
    out.writeBoolean(inShares);
    out.writeDouble(cash);
  }

  static Book read(DataInput in) throws IOException {
    return new Book(
        Arrays.stream(ArrayIo.readSized(in)).boxed().toList(), in.readBoolean(), in.readDouble());
  }
}
