package io.streamfolio.operators;

import io.streamfolio.avro.Tick;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;

/** How a tick is written between operators, none of which changes one. */
public final class TickFormat implements Codec<Tick> {
  private static final long serialVersionUID = 1;

  @Override
  public Class<Tick> type() {
    return Tick.class;
  }

  @Override
  public boolean isMutable() {
    return false;
  }

  @Override
  public void write(Tick tick, DataOutput out) throws IOException {
    out.writeUTF(tick.getSymbol());
    Instant time = tick.getTime();
    out.writeLong(time.getEpochSecond());
    out.writeInt(time.getNano());
    out.writeDouble(tick.getPrice());
    out.writeLong(tick.getSequence());
  }

  @Override
  public Tick read(DataInput in, int version) throws IOException {
    return new Tick(
        in.readUTF(),
        Instant.ofEpochSecond(in.readLong(), in.readInt()),
        in.readDouble(),
        in.readLong());
  }
}
