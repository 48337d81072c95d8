package io.streamfolio.live.clock;

import io.streamfolio.live.wire.Message;
import io.streamfolio.market.LastTicks;
import io.streamfolio.operators.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive messages of one partition. If they have a digest, the {@link MarketClock} can nearly
 * always take that for them all. The arrays are never changed.
 *
 * @param offset of the first
 * @param messages as {@link Message#write} writes them
 */
@SuppressWarnings("ArrayRecordComponent")
public record TickRun(
    int partition, long offset, int count, byte[] messages, @Nullable Digest digest) {
  public static final TypeInformation<TickRun> TYPE =
      Codec.of(TickRun.class, TickRun::write, TickRun::read).typeInformation();

  /**
   * Sound ticks, none of which is late or leaps by those before it in the run. Times are epoch
   * milliseconds.
   *
   * @param slice a column has one symbol's ticks from between two multiples of this, or from one
   *     multiple itself
   * @param first the time of the first tick
   * @param shown the latest time that counts, as a tick shows none after the moment it was sent
   * @param times of each column's last tick
   */
  public record Digest(
      long slice,
      long first,
      long earliest,
      long latest,
      long shown,
      List<String> symbols,
      long[] times,
      LastTicks ticks) {
    private void write(DataOutput out) throws IOException {
      for (long each : new long[] {slice, first, earliest, latest, shown}) {
        out.writeLong(each);
      }
      out.writeInt(times.length);
      for (int column = 0; column < times.length; column++) {
        out.writeUTF(symbols.get(column));
        out.writeLong(times[column]);
      }
      ticks.write(out);
    }

    private static Digest read(DataInput in) throws IOException {
      long[] head = {in.readLong(), in.readLong(), in.readLong(), in.readLong(), in.readLong()};
      long[] times = new long[in.readInt()];
      List<String> symbols = new ArrayList<>(times.length);
      for (int column = 0; column < times.length; column++) {
        symbols.add(in.readUTF());
        times[column] = in.readLong();
      }
      return new Digest(
          head[0], head[1], head[2], head[3], head[4], symbols, times, LastTicks.read(in));
    }
  }

  void forEachMessage(Consumer<Message> consumer) {
    DataInput in = new DataInputDeserializer(messages);
    try {
      for (int left = count; left > 0; left--) {
        consumer.accept(Message.read(in));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(DataOutput out) throws IOException {
    out.writeInt(partition);
    out.writeLong(offset);
    out.writeInt(count);
    out.writeInt(messages.length);
    out.write(messages);
    out.writeBoolean(digest != null);
    if (digest != null) {
      digest.write(out);
    }
  }

  private static TickRun read(DataInput in) throws IOException {
    int partition = in.readInt();
    long offset = in.readLong();
    int count = in.readInt();
    byte[] messages = new byte[in.readInt()];
    in.readFully(messages);
    return new TickRun(
        partition, offset, count, messages, in.readBoolean() ? Digest.read(in) : null);
  }
}
