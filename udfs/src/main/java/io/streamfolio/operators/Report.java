package io.streamfolio.operators;

import io.streamfolio.accounting.Event;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * An event of a live portfolio, with what its market stage has to add.
 *
 * @param symbols what the instruments are called by now
 * @param suspects the moves of its bar that were booked in doubt, as factors by instrument
 */
public record Report(
    Event event, List<String> symbols, Map<String, Double> suspects, Statement statement) {

  public static final TypeInformation<Report> TYPE =
      Codec.of(Report.class, Report::write, Report::read).typeInformation();

  public String portfolio() {
    return event.portfolio();
  }

  private void write(DataOutput out) throws IOException {
    event.write(out);
    statement.write(out);
    out.writeInt(symbols.size());
    for (String symbol : symbols) {
      out.writeUTF(symbol);
    }
    out.writeInt(suspects.size());
    for (Map.Entry<String, Double> suspect : suspects.entrySet()) {
      out.writeUTF(suspect.getKey());
      out.writeDouble(suspect.getValue());
    }
  }

  private static Report read(DataInput in) throws IOException {
    Report report =
        new Report(Event.read(in), new ArrayList<>(), new TreeMap<>(), Statement.read(in));
    for (int left = in.readInt(); left > 0; left--) {
      report.symbols.add(in.readUTF());
    }
    for (int left = in.readInt(); left > 0; left--) {
      report.suspects.put(in.readUTF(), in.readDouble());
    }
    return report;
  }
}
