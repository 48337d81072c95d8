package io.streamfolio.accounting;

import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.trading.Attribution;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;

/** Something that happened to a portfolio. Times are epoch milliseconds; arrays never change. */
public sealed interface Event {
  String portfolio();

  void write(DataOutput out) throws IOException;

  /** A row was scored. */
  record Scored(String portfolio, long time, double value) implements Event {
    @Override
    public void write(DataOutput out) throws IOException {
      out.writeByte('s');
      out.writeUTF(portfolio);
      out.writeLong(time);
      out.writeDouble(value);
    }
  }

  /**
   * A decision was taken.
   *
   * @param trades the target less the drifted holdings; zeros if those are within the band
   * @param diagnostics what the allocator tuned by itself
   * @param metrics the performance up to and including this row
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Decided(
      String portfolio,
      long time,
      double[] weights,
      double[] trades,
      Map<String, Double> diagnostics,
      Metrics metrics)
      implements Event {
    @Override
    public void write(DataOutput out) throws IOException {
      out.writeByte('d');
      out.writeUTF(portfolio);
      out.writeLong(time);
      ArrayIo.writeSized(out, weights);
      ArrayIo.writeSized(out, trades);
      out.writeInt(diagnostics.size());
      for (Map.Entry<String, Double> entry : new TreeMap<>(diagnostics).entrySet()) {
        out.writeUTF(entry.getKey());
        out.writeDouble(entry.getValue());
      }
      metrics.write(out);
    }
  }

  /** Scoring is over: the input ended or, if it has no end, the portfolio was ruined or failed. */
  record Finished(String portfolio, Metrics metrics) implements Event {
    @Override
    public void write(DataOutput out) throws IOException {
      out.writeByte('f');
      out.writeUTF(portfolio);
      metrics.write(out);
    }
  }

  /**
   * Where the returns of a run that ends came from, just before it has {@link Finished}. Only the
   * commands' own runs tell.
   */
  record Attributed(String portfolio, Attribution attribution) implements Event {
    @Override
    public void write(DataOutput out) throws IOException {
      out.writeByte('a');
      out.writeUTF(portfolio);
      attribution.write(out);
    }
  }

  static Event read(DataInput in) throws IOException {
    byte kind = in.readByte();
    String portfolio = in.readUTF();
    return switch (kind) {
      case 's' -> new Scored(portfolio, in.readLong(), in.readDouble());
      case 'd' ->
          new Decided(
              portfolio,
              in.readLong(),
              ArrayIo.readSized(in),
              ArrayIo.readSized(in),
              readDiagnostics(in),
              Metrics.read(in));
      case 'a' -> new Attributed(portfolio, Attribution.read(in));
      case 'f' -> new Finished(portfolio, Metrics.read(in));
      default -> throw new IOException("unknown kind of event " + kind);
    };
  }

  private static Map<String, Double> readDiagnostics(DataInput in) throws IOException {
    Map<String, Double> diagnostics = new TreeMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      diagnostics.put(in.readUTF(), in.readDouble());
    }
    return diagnostics;
  }
}
