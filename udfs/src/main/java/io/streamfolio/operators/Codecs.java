package io.streamfolio.operators;

import io.streamfolio.accounting.Event;
import io.streamfolio.avro.Tick;
import io.streamfolio.sweep.run.Outcome;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;

/** The codecs of types that know nothing of Flink. */
public final class Codecs {
  public static final Codec<Event> EVENT = Codec.of(Event.class, Event::write, Event::read);
  public static final Codec<Outcome> OUTCOME =
      Codec.of(Outcome.class, Outcome::write, Outcome::read);
  public static final Codec<Tick> TICK = Codec.of(Tick.class, Codecs::write, Codecs::readTick);

  private Codecs() {}

  private static void write(Tick tick, DataOutput out) throws IOException {
    out.writeUTF(tick.getSymbol());
    Instant time = tick.getTime();
    out.writeLong(time.getEpochSecond());
    double size = SizedTick.sizeOf(tick);
    // The sign says whether a size follows.
    out.writeInt(Double.isNaN(size) ? time.getNano() : ~time.getNano());
    out.writeDouble(tick.getPrice());
    out.writeLong(tick.getSequence());
    if (!Double.isNaN(size)) {
      out.writeDouble(size);
    }
  }

  private static Tick readTick(DataInput in) throws IOException {
    String symbol = in.readUTF();
    long second = in.readLong();
    int nano = in.readInt();
    Tick tick =
        new Tick(
            symbol,
            Instant.ofEpochSecond(second, nano < 0 ? ~nano : nano),
            in.readDouble(),
            in.readLong());
    return nano < 0 ? SizedTick.of(tick, in.readDouble()) : tick;
  }
}
