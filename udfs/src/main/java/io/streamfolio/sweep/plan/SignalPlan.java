package io.streamfolio.sweep.plan;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Backtests of one grid that share one signal. State stores it, so that a restore does not depend
 * on how a later release would plan.
 *
 * @param rules for each rule, the points that it decides for. Each spec among them has a lane, in
 *     the order in which they first appear.
 */
public record SignalPlan(List<int[]> rules) implements Serializable {
  public int backtests() {
    return rules.stream().mapToInt(points -> points.length).sum();
  }

  public IntStream points() {
    return rules.stream().flatMapToInt(Arrays::stream);
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(rules.size());
    for (int[] points : rules) {
      ArrayIo.writeInts(out, points);
    }
  }

  public static SignalPlan read(DataInput in) throws IOException {
    List<int[]> rules = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      rules.add(ArrayIo.readInts(in));
    }
    return new SignalPlan(rules);
  }
}
