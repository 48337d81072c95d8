package io.streamfolio.operators.state;

import io.streamfolio.Gap;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.operators.Bar;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * What a portfolio shows at a decision, or at the end. It has a format of its own, so that fixtures
 * outlive that of an {@link Event}.
 */
record Readout(
    long time,
    String status,
    List<Double> weights,
    Map<String, Double> diagnostics,
    List<Double> figures) {
  private static final long END = -1;

  /** Feeds the bars {@code from} up to but without {@code to}, and returns the decisions. */
  static List<Readout> feed(PortfolioState state, double[][] bars, int from, int to) {
    List<Readout> readouts = new ArrayList<>();
    for (int n = from; n < to; n++) {
      state.accept(
          new Bar("test", n, bars[n]),
          event -> {
            if (event instanceof Event.Decided d) {
              readouts.add(of(d.time(), d.weights(), d.diagnostics(), d.metrics()));
            }
          });
    }
    return readouts;
  }

  /** The decisions on all remaining bars, and then the metrics, which are all a failure shows. */
  static List<Readout> toEnd(PortfolioState state, double[][] bars, int from) {
    List<Readout> readouts = feed(state, bars, from, bars.length);
    readouts.add(of(END, new double[0], Map.of(), state.metrics()));
    return readouts;
  }

  private static Readout of(
      long time, double[] weights, Map<String, Double> diagnostics, Metrics metrics) {
    return new Readout(
        time,
        metrics.status().toString(),
        DoubleStream.of(weights).boxed().toList(),
        new TreeMap<>(diagnostics),
        Arrays.stream(Figure.values()).map(metrics::get).toList());
  }

  /** The largest {@link Gap} from this readout's numbers; infinite if anything else differs. */
  double gapTo(Readout actual) {
    if (time != actual.time
        || !status.equals(actual.status)
        || weights.size() != actual.weights.size()
        || !diagnostics.keySet().equals(actual.diagnostics.keySet())) {
      return Double.POSITIVE_INFINITY;
    }
    double gap = Math.max(gap(weights, actual.weights), gap(figures, actual.figures));
    for (Map.Entry<String, Double> entry : diagnostics.entrySet()) {
      gap = Math.max(gap, Gap.of(entry.getValue(), actual.diagnostics.get(entry.getKey())));
    }
    return gap;
  }

  private static double gap(List<Double> expected, List<Double> actual) {
    double gap = 0;
    for (int i = 0; i < expected.size(); i++) {
      gap = Math.max(gap, Gap.of(expected.get(i), actual.get(i)));
    }
    return gap;
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(time);
    out.writeUTF(status);
    writeNumbers(weights, out);
    out.writeInt(diagnostics.size());
    for (Map.Entry<String, Double> entry : diagnostics.entrySet()) {
      out.writeUTF(entry.getKey());
      out.writeDouble(entry.getValue());
    }
    writeNumbers(figures, out);
  }

  private static void writeNumbers(List<Double> numbers, DataOutput out) throws IOException {
    out.writeInt(numbers.size());
    for (double number : numbers) {
      out.writeDouble(number);
    }
  }

  static Readout read(DataInput in) throws IOException {
    long time = in.readLong();
    String status = in.readUTF();
    List<Double> weights = readNumbers(in);
    Map<String, Double> diagnostics = new TreeMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      diagnostics.put(in.readUTF(), in.readDouble());
    }
    return new Readout(time, status, weights, diagnostics, readNumbers(in));
  }

  private static List<Double> readNumbers(DataInput in) throws IOException {
    List<Double> numbers = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      numbers.add(in.readDouble());
    }
    return numbers;
  }
}
