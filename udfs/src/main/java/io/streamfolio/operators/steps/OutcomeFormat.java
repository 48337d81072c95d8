package io.streamfolio.operators.steps;

import io.streamfolio.operators.Codec;
import io.streamfolio.sweep.run.Outcome;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** How an {@link Outcome} is written. */
public final class OutcomeFormat implements Codec<Outcome> {
  private static final long serialVersionUID = 1;

  public static final TypeInformation<Outcome> TYPE = new OutcomeFormat().typeInformation();

  @Override
  public Class<Outcome> type() {
    return Outcome.class;
  }

  @Override
  public boolean isMutable() {
    return false;
  }

  @Override
  public void write(Outcome outcome, DataOutput out) throws IOException {
    outcome.write(out);
  }

  @Override
  public Outcome read(DataInput in, int version) throws IOException {
    return Outcome.read(in);
  }
}
