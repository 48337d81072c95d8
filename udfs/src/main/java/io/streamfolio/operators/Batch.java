package io.streamfolio.operators;

import io.streamfolio.sweep.Step;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * Consecutive steps for one shard of a sweep. A record for each row would cost more than its work.
 */
public record Batch(String shard, List<Step> steps) {
  public static final TypeInformation<Batch> TYPE = new Format().typeInformation();

  long lastRow() {
    return steps.get(steps.size() - 1).row().number();
  }

  static void write(List<Step> steps, DataOutput out) throws IOException {
    out.writeInt(steps.size());
    for (Step step : steps) {
      step.write(out);
    }
  }

  static List<Step> read(DataInput in) throws IOException {
    List<Step> steps = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      steps.add(Step.read(in));
    }
    return steps;
  }

  /** How a batch is written. */
  public static final class Format implements Codec<Batch> {
    private static final long serialVersionUID = 1;

    @Override
    public Class<Batch> type() {
      return Batch.class;
    }

    @Override
    public boolean isMutable() {
      return false;
    }

    @Override
    public void write(Batch batch, DataOutput out) throws IOException {
      out.writeUTF(batch.shard);
      Batch.write(batch.steps, out);
    }

    @Override
    public Batch read(DataInput in, int version) throws IOException {
      return new Batch(in.readUTF(), Batch.read(in));
    }
  }
}
