package io.streamfolio.operators.state;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * A live portfolio's state part-way through a market, and what the portfolio went on to do.
 *
 * @param market the id of a {@link io.streamfolio.SeededMarket}
 * @param seen how many of its bars the state has seen
 */
@SuppressWarnings("ArrayRecordComponent")
record SavedPortfolio(
    String strategy, String options, String market, int seen, byte[] state, List<Readout> sequel) {
  static final String FIXTURE = "/0.1.0/portfolios.bin.gz";

  static byte[] bytesOf(PortfolioState state) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new PortfolioState.Format().write(state, new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  static void writeAll(List<SavedPortfolio> portfolios, OutputStream file) throws IOException {
    try (DataOutputStream out = new DataOutputStream(new GZIPOutputStream(file))) {
      out.writeInt(portfolios.size());
      for (SavedPortfolio saved : portfolios) {
        out.writeUTF(saved.strategy);
        out.writeUTF(saved.options);
        out.writeUTF(saved.market);
        out.writeInt(saved.seen);
        out.writeInt(saved.state.length);
        out.write(saved.state);
        out.writeInt(saved.sequel.size());
        for (Readout readout : saved.sequel) {
          readout.write(out);
        }
      }
    }
  }

  static List<SavedPortfolio> readAll(InputStream file) throws IOException {
    List<SavedPortfolio> portfolios = new ArrayList<>();
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(new GZIPInputStream(file)))) {
      for (int left = in.readInt(); left > 0; left--) {
        portfolios.add(read(in));
      }
    }
    return portfolios;
  }

  private static SavedPortfolio read(DataInputStream in) throws IOException {
    String strategy = in.readUTF();
    String options = in.readUTF();
    String market = in.readUTF();
    int seen = in.readInt();
    byte[] state = in.readNBytes(in.readInt());
    List<Readout> sequel = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      sequel.add(Readout.read(in));
    }
    return new SavedPortfolio(strategy, options, market, seen, state, sequel);
  }

  @Override
  public String toString() {
    return "%s with '%s' after %d bars of market '%s'".formatted(strategy, options, seen, market);
  }
}
