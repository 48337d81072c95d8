package io.streamfolio.operators;

import io.streamfolio.market.BarDetail;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * A portfolio's values over one interval. The array is never changed.
 *
 * @param time the interval's start, in epoch milliseconds
 * @param values one for each instrument, and then any rates; NaN where there was none
 * @param history whether it only trains a live portfolio, which then reports nothing about it
 */
@SuppressWarnings("ArrayRecordComponent")
public record Bar(
    String portfolio,
    long time,
    double[] values,
    BarDetail detail,
    boolean history,
    List<Directive> directives) {
  public static final Codec<Bar> CODEC = Codec.of(Bar.class, Bar::write, Bar::read);
  public static final TypeInformation<Bar> TYPE = CODEC.typeInformation();

  public Bar(String portfolio, long time, double[] values) {
    this(portfolio, time, values, BarDetail.NONE, false);
  }

  public Bar(String portfolio, long time, double[] values, BarDetail detail, boolean history) {
    this(portfolio, time, values, detail, history, List.of());
  }

  /** Has nothing but a directive. */
  public static Bar of(String portfolio, Directive directive) {
    return new Bar(
        portfolio, directive.time(), new double[0], BarDetail.NONE, false, List.of(directive));
  }

  /** The same with other columns, given where each of them is here, or −1. */
  public Bar arranged(int[] origins) {
    double[] moved =
        Arrays.stream(origins)
            .mapToDouble(
                origin -> origin < 0 || origin >= values.length ? Double.NaN : values[origin])
            .toArray();
    return new Bar(portfolio, time, moved, detail.arranged(origins), history);
  }

  /** The same bar, for another portfolio. */
  public Bar of(String other) {
    return new Bar(other, time, values, detail, history);
  }

  private void write(DataOutput out) throws IOException {
    out.writeUTF(portfolio);
    out.writeLong(time);
    ArrayIo.writeSized(out, values);
    detail.write(out);
    out.writeBoolean(history);
    Directive.write(directives, out);
  }

  private static Bar read(DataInput in) throws IOException {
    return new Bar(
        in.readUTF(),
        in.readLong(),
        ArrayIo.readSized(in),
        BarDetail.read(in),
        in.readBoolean(),
        Directive.readAll(in));
  }
}
