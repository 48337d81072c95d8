package io.streamfolio.sweep;

import io.streamfolio.accounting.RiskControl;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** A cohort whose every lane is traded under several variants of the terms, in constant space. */
final class Bundle implements Unit {
  private final Cohort cohort;
  private final int lanes;
  private final Book[] books;
  private final RiskControl risk;
  private final double[] target;
  private final double[] adjusted;

  Bundle(Space space, Slot slot, Cohort cohort) {
    this.cohort = cohort;
    lanes = slot.specs().length;
    books =
        Arrays.stream(slot.variants())
            .mapToObj(variant -> new Book(space, slot, variant))
            .toArray(Book[]::new);
    List<Terms> served = Arrays.stream(books).map(book -> book.terms).toList();
    risk = new RiskControl(space.sweep().instruments(), served);
    target = new double[space.sweep().instruments()];
    adjusted = new double[target.length];
  }

  @Override
  public void accept(List<Step> steps, Findings findings) {
    for (Step step : steps) {
      Row row = step.row;
      boolean anyDecides = false;
      for (Book book : books) {
        anyDecides |= book.score(row);
      }
      cohort.observe(step);
      risk.observe(row);
      if (anyDecides) {
        decide(row, findings.ballot());
      }
    }
  }

  private void decide(Row row, Ballot ballot) {
    for (int lane = 0; lane < lanes; lane++) {
      cohort.target(lane, target);
      for (Book book : books) {
        if (book.decides()) {
          System.arraycopy(target, 0, adjusted, 0, target.length);
          risk.adjust(adjusted, row, book.terms);
          book.order(lane, adjusted, row);
          book.nominate(lane, target, row, ballot);
        }
      }
    }
  }

  @Override
  public void finish(Findings findings) {
    for (Book book : books) {
      for (int lane = 0; lane < lanes; lane++) {
        findings.outcomes().accept(book.outcome(lane));
      }
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    cohort.write(out);
    risk.write(out);
    for (Book book : books) {
      book.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    cohort.read(in);
    risk.read(in);
    for (Book book : books) {
      book.read(in);
    }
  }
}
