package io.streamfolio.input.reference;

import io.streamfolio.BadInputException;
import io.streamfolio.input.option.Findings;
import io.streamfolio.trading.Book;
import java.util.Arrays;

/** Reads the book that {@code --holdings} names. Rows of one instrument add up, as tax lots do. */
final class Holdings {
  private Holdings() {}

  static Book read(String file, SideTable table, Positions positions) {
    boolean inShares = table.has("quantity");
    if (!inShares && !table.has("weight")) {
      throw new BadInputException(
          file + " needs a column weight or quantity beside instrument; add one");
    }
    double[] amounts = new double[positions.names().size()];
    double cash = Double.NaN;
    for (SideTable.Line line : table.lines) {
      String name = line.text("instrument");
      double amount = amount(line, inShares ? "quantity" : "weight");
      int column = positions.of(name);
      if (column >= 0) {
        amounts[column] += amount;
      } else if (column == Positions.CASH) {
        cash = Double.isNaN(cash) ? amount : cash + amount;
      } else if (amount != 0) {
        throw line.refusal("the holding " + positions.lacks(name));
      }
    }
    if (!inShares) {
      OwnWeights.refusePercent(file, amounts);
    }
    return new Book(
        Arrays.stream(amounts).boxed().toList(), inShares, inShares ? cash : Double.NaN);
  }

  static double amount(SideTable.Line line, String column) {
    double amount = line.real(column, Double.NaN);
    if (Double.isNaN(amount)) {
      throw line.refusal(
          "the holding of %s is empty; write 0, or remove the row"
              .formatted(Findings.quote(line.text("instrument"))));
    }
    return amount;
  }
}
