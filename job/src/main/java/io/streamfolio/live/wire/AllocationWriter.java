package io.streamfolio.live.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.AllocationDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.io.BinaryData;

/**
 * Writes an allocation as Avro's own encoder does, which walks the schema for each value and would
 * take a tenth of a live job's time.
 */
final class AllocationWriter {
  private static final ThreadLocal<AllocationWriter> OWN =
      ThreadLocal.withInitial(AllocationWriter::new);
  private static final int LONGEST_NUMBER = 10;

  private byte[] bytes = new byte[1 << 12];
  private int length;

  private AllocationWriter() {
    bytes[0] = (byte) 0xC3;
    bytes[1] = 1;
    bytes = AllocationDecoder.forAnyRelease(bytes);
  }

  static byte[] encode(Allocation allocation) {
    return OWN.get().write(allocation);
  }

  private byte[] write(Allocation allocation) {
    length = Framing.AVRO_HEADER;
    text(allocation.getPortfolio());
    whole(allocation.getTime().toEpochMilli());
    whole(allocation.getBarMillis());
    whole(allocation.getSequence());
    text(allocation.getStrategy());
    text(allocation.getStatus());
    map(allocation.getWeights(), false);
    map(allocation.getTrades(), false);
    map(allocation.getPerformance(), false);
    map(allocation.getDiagnostics(), false);
    map(allocation.getOrders(), false);
    map(allocation.getHoldings(), false);
    map(allocation.getPrices(), false);
    map(allocation.getPriceAges(), true);
    texts(allocation.getFrozen());
    texts(allocation.getDoubted());
    map(allocation.getBreaches(), false);
    whole(allocation.getExpires() == null ? 0 : 1);
    if (allocation.getExpires() != null) {
      whole(allocation.getExpires().toEpochMilli());
    }
    text(allocation.getJob());
    text(allocation.getConfiguration());
    return Arrays.copyOf(bytes, length);
  }

  private void map(Map<String, ? extends Number> map, boolean wholes) {
    begin(map.size());
    if (map instanceof NamedNumbers<?> numbers) {
      for (int at = 0; at < numbers.size(); at++) {
        text(numbers.name(at));
        number(numbers.number(at), wholes);
      }
    } else {
      map.forEach(
          (name, value) -> {
            text(name);
            number(value.doubleValue(), wholes);
          });
    }
    whole(0);
  }

  private void texts(List<String> texts) {
    begin(texts.size());
    texts.forEach(this::text);
    whole(0);
  }

  /** A collection is one block, and then an empty one. */
  private void begin(int size) {
    if (size > 0) {
      whole(size);
    }
  }

  /** A double holds any age in milliseconds exactly. */
  private void number(double value, boolean whole) {
    if (whole) {
      whole((long) value);
    } else {
      reserve(Double.BYTES);
      length += BinaryData.encodeDouble(value, bytes, length);
    }
  }

  private void whole(long value) {
    reserve(LONGEST_NUMBER);
    length += BinaryData.encodeLong(value, bytes, length);
  }

  private void text(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    whole(encoded.length);
    reserve(encoded.length);
    System.arraycopy(encoded, 0, bytes, length, encoded.length);
    length += encoded.length;
  }

  private void reserve(int more) {
    if (length + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + more));
    }
  }
}
