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
    out.writeInt(time.getNano());
    out.writeDouble(tick.getPrice());
    out.writeLong(tick.getSequence());
  }

  private static Tick readTick(DataInput in) throws IOException {
    return new Tick(
        in.readUTF(),
        Instant.ofEpochSecond(in.readLong(), in.readInt()),
        in.readDouble(),
        in.readLong());
  }
}
