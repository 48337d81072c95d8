package io.streamfolio.report.files;

import io.streamfolio.numerics.Decimals;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Writes {@code orders.csv}, and prints the orders in it. */
public record OrderList(List<Line> lines) {
  /**
   * One instrument.
   *
   * @param held in shares, as is the order
   * @param cost in money
   */
  public record Line(
      String instrument,
      double price,
      double held,
      double order,
      double targetWeight,
      double weightAfter,
      double cost) {}

  public void write(Writer out) throws IOException {
    out.write("instrument,price,held,order,target_weight,weight_after,cost\n");
    for (Line line : lines) {
      out.write(Csv.firstCell(Csv.name(line.instrument)));
      for (double value :
          new double[] {
            line.price, line.held, line.order, line.targetWeight, line.weightAfter, line.cost
          }) {
        out.write("," + Csv.number(value));
      }
      out.write('\n');
    }
  }

  /** Sales come first, since they pay for the purchases. */
  public void print(PrintWriter out) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of("Instrument", "Order", "Shares", "Price", "Held", "Target%", "After%", "Cost"));
    lines.stream()
        .filter(line -> line.order != 0)
        .sorted(Comparator.comparing(line -> line.order > 0))
        .forEach(
            line ->
                rows.add(
                    List.of(
                        line.instrument,
                        line.order > 0 ? "buy" : "sell",
                        Decimals.format(Math.abs(line.order)),
                        new BigDecimal(line.price, new MathContext(7))
                            .stripTrailingZeros()
                            .toPlainString(),
                        Decimals.format(line.held),
                        fixed(100 * line.targetWeight),
                        fixed(100 * line.weightAfter),
                        fixed(line.cost))));
    if (rows.size() == 1) {
      out.println("No orders.");
    } else {
      ComparisonTable.align(rows, out);
    }
  }

  private static String fixed(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}
