package io.streamfolio.live.clock;

import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.TimeRules;
import io.streamfolio.live.wire.BadTickException;
import io.streamfolio.live.wire.Message;
import io.streamfolio.live.wire.TickDecoder;
import io.streamfolio.market.LastTicks;
import io.streamfolio.operators.SizedTick;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one partition's messages, and reduces runs of them to each symbol's last ticks. It judges
 * nothing: whatever might be rejected ends a run, and goes to the {@link MarketClock} without a
 * digest.
 */
public final class Reducer {
  private static final int MOST_BYTES = 1 << 18;
  private static final int MOST_COLUMNS = 2048;

  /** A symbol's latest column in the run, and the slice that it is for. */
  private record Column(int index, long slice) {}

  private final int partition;
  private final TimeRules rules;
  private final long slice;
  private final TickDecoder decoder;
  private final Consumer<TickRun> out;

  private final DataOutputSerializer messages = new DataOutputSerializer(1 << 12);
  private final Map<String, Column> columns = new HashMap<>();
  private final List<String> symbols = new ArrayList<>();
  private final long[] times = new long[MOST_COLUMNS];
  private final LastTicks ticks = new LastTicks(MOST_COLUMNS);
  private long offset;
  private int count;
  private long first;
  private long earliest;
  private long latest;
  private long shown;

  /** Takes the milliseconds of a slice, which should divide every bar. */
  public Reducer(
      int partition, TimeRules rules, long slice, TickDecoder decoder, Consumer<TickRun> out) {
    this.partition = partition;
    this.rules = rules;
    this.slice = slice;
    this.decoder = decoder;
    this.out = out;
  }

  public void accept(Message message) throws IOException {
    if (message.offset() != offset + count
        || messages.length() >= MOST_BYTES
        || symbols.size() == MOST_COLUMNS) {
      flush();
    }
    Tick tick = plain(message);
    boolean digesting = !symbols.isEmpty();
    if (tick == null
        ? digesting
        : !digesting || tick.getTime().toEpochMilli() > shown + rules.maxGap()) {
      flush();
    }
    offset = count == 0 ? message.offset() : offset;
    count++;
    message.write(messages);
    if (tick != null) {
      add(tick, message.sent());
    }
  }

  /** Null if it might be rejected. */
  private @Nullable Tick plain(Message message) {
    try {
      Tick tick = decoder.decode(message);
      long time = tick.getTime().toEpochMilli();
      boolean early = message.sent() > 0 && time - rules.maxAhead() > message.sent();
      boolean late =
          !symbols.isEmpty()
              && time < shown - rules.lateness()
              && time < Math.floorDiv(shown - rules.lateness(), slice) * slice;
      return early || late ? null : tick;
    } catch (BadTickException e) {
      return null;
    }
  }

  private void add(Tick tick, long sent) {
    long time = tick.getTime().toEpochMilli();
    if (symbols.isEmpty()) {
      first = time;
      earliest = time;
      latest = time;
      shown = Long.MIN_VALUE;
    }
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
    shown = Math.max(shown, sent > 0 ? Math.min(time, sent) : time);

    // A slice's first millisecond stands apart, as a session's close belongs to the bar before.
    long start = time - Math.floorMod(time, slice);
    long own = time == start ? start : start + 1;
    Column column = columns.get(tick.getSymbol());
    if (column == null || column.slice != own) {
      column = new Column(symbols.size(), own);
      columns.put(tick.getSymbol(), column);
      symbols.add(tick.getSymbol());
      times[column.index] = time;
    }
    times[column.index] = Math.max(times[column.index], time);
    ticks.offer(column.index, tick.getTime(), tick.getSequence(), tick.getPrice());
    if (tick instanceof SizedTick) {
      ticks.trade(column.index, Double.NaN, SizedTick.sizeOf(tick));
    }
  }

  /** Ends the run, if one has begun. */
  public void flush() {
    if (count == 0) {
      return;
    }
    int width = symbols.size();
    TickRun.Digest digest =
        width == 0
            ? null
            : new TickRun.Digest(
                slice,
                first,
                earliest,
                latest,
                shown,
                List.copyOf(symbols),
                Arrays.copyOf(times, width),
                ticks.first(width));
    out.accept(new TickRun(partition, offset, count, messages.getCopyOfBuffer(), digest));
    for (int column = 0; column < width; column++) {
      ticks.clear(column);
    }
    columns.clear();
    symbols.clear();
    messages.clear();
    count = 0;
  }
}
