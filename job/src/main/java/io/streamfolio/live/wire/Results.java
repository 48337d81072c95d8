package io.streamfolio.live.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.streamfolio.BadInputException;
import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.AllocationDecoder;
import io.streamfolio.avro.Rejection;
import java.io.IOException;
import java.util.Arrays;
import java.util.TreeMap;
import org.apache.avro.AvroRuntimeException;
import org.jspecify.annotations.Nullable;

/** Reads allocations and rejections back, in whichever format they were written. */
public final class Results {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Another release's kernels may round differently. */
  private static final double SAME_WEIGHT = 1e-9;

  private Results() {}

  /** Whether it starts as one of our formats does. */
  public static boolean isResult(byte @Nullable [] message) {
    return message != null
        && message.length > 0
        && (message[0] == '{' || Encoding.isAvro(message) || Framing.isConfluent(message));
  }

  /**
   * A message as one line of JSON.
   *
   * @throws IOException if Streamfolio did not write it
   */
  public static String json(byte @Nullable [] message, boolean rejection) throws IOException {
    if (message == null || !isResult(message)) {
      throw new IOException("neither Avro nor JSON");
    } else if (message[0] == '{') {
      return new String(message, UTF_8);
    }
    try {
      if (rejection) {
        Rejection read =
            Rejection.getDecoder()
                .decode(Framing.singleObject(message, Rejection.getClassSchema()));
        return new String(Encoding.JSON.encode(read), UTF_8);
      }
      // Whichever release a registry's id stands for, the body starts with the same fields.
      byte[] framed = Framing.singleObject(message, Allocation.getClassSchema());
      Allocation read =
          Allocation.getDecoder()
              .decode(
                  Framing.isConfluent(message) ? AllocationDecoder.forAnyRelease(framed) : framed);
      // Avro reads maps in no particular order.
      read.setWeights(new TreeMap<>(read.getWeights()));
      read.setTrades(new TreeMap<>(read.getTrades()));
      read.setPerformance(new TreeMap<>(read.getPerformance()));
      read.setDiagnostics(new TreeMap<>(read.getDiagnostics()));
      read.setOrders(new TreeMap<>(read.getOrders()));
      read.setHoldings(new TreeMap<>(read.getHoldings()));
      read.setPrices(new TreeMap<>(read.getPrices()));
      read.setPriceAges(new TreeMap<>(read.getPriceAges()));
      read.setBreaches(new TreeMap<>(read.getBreaches()));
      return new String(Encoding.JSON.encode(read), UTF_8);
    } catch (AvroRuntimeException e) {
      throw new IOException(e);
    }
  }

  private static JsonNode tree(byte[] message, boolean rejection) {
    try {
      return JSON.readTree(json(message, rejection));
    } catch (IOException e) {
      throw new BadInputException(
          "an output topic has a message of this job that this release cannot read; run the release"
              + " that wrote it",
          e);
    }
  }

  public static long sequence(byte[] allocation) {
    return tree(allocation, false).path("sequence").asLong(-1);
  }

  /** Whether two allocations have the same bar, status and weights. */
  public static boolean isSameTarget(byte[] allocation, byte[] other) {
    if (Arrays.equals(allocation, other)) {
      return true;
    }
    JsonNode one = tree(allocation, false);
    JsonNode two = tree(other, false);
    JsonNode weights = two.path("weights");
    return one.path("time").equals(two.path("time"))
        && one.path("status").equals(two.path("status"))
        && one.path("weights").size() == weights.size()
        && one.path("weights").properties().stream()
            .allMatch(
                each ->
                    Math.abs(
                            each.getValue().asDouble()
                                - weights.path(each.getKey()).asDouble(Double.NaN))
                        <= SAME_WEIGHT);
  }

  /** What a rejection is about. A tick's words are left out, as they can depend on the clock. */
  public static String identity(byte[] rejection) {
    JsonNode read = tree(rejection, true);
    return read.hasNonNull("payload")
        ? read.path("partition") + "@" + read.path("offset") + read.path("payload")
        : read.path("detail").asText();
  }
}
