package io.streamfolio.accounting;

import io.streamfolio.mandate.Compliance;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** {@link Compliance} under the name and signatures of release 0.1.0. */
public final class RiskControl {
  private final Compliance compliance;

  public RiskControl(int instruments, List<Terms> served) {
    compliance = new Compliance(instruments, served);
  }

  public void observe(Row row) {
    compliance.observe(row);
  }

  public void adjust(double[] weights, Row row, Terms terms) {
    compliance.adjust(weights, row, terms);
  }

  public void write(DataOutput out) throws IOException {
    compliance.write(out);
  }

  public void read(DataInput in) throws IOException {
    compliance.read(in);
  }
}
