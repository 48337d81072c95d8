package io.streamfolio.live.wire;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.streamfolio.numerics.Decimals;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * An event that speaks to portfolios, and is no corporate action. It is always JSON.
 *
 * @param time from which it holds; {@link #UNSAID} for as soon as can be
 * @param after the newest tick that its sender saw, which it must not come before; or {@link
 *     #UNSAID}
 */
public record DeskEvent(String kind, long time, long after, JsonNode json) {
  public static final long UNSAID = Long.MIN_VALUE;
  public static final List<String> KINDS = List.of("positions", "halt", "resume", "apply");

  private static final ObjectMapper JSON =
      new ObjectMapper(TickDecoder.JSON.copy())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** Empty if the message is of another kind, or no JSON. */
  public static Optional<DeskEvent> decode(byte[] message) throws BadTickException {
    int header = Framing.isConfluent(message) ? Framing.CONFLUENT_HEADER : 0;
    try {
      JsonNode json = JSON.readTree(message, header, message.length - header);
      String kind = json.path("kind").asText().toLowerCase(Locale.ROOT);
      return KINDS.contains(kind)
          ? Optional.of(new DeskEvent(kind, time(json, "time"), time(json, "after"), json))
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static long time(JsonNode json, String field) throws IOException, BadTickException {
    if (!json.hasNonNull(field)) {
      return UNSAID;
    }
    try (JsonParser parser = json.get(field).traverse()) {
      parser.nextToken();
      Instant time = TickDecoder.time(parser);
      TickDecoder.requireInRange(time);
      return time.toEpochMilli();
    }
  }

  /** A text; empty if the field is absent. */
  public String text(String field) throws BadTickException {
    JsonNode value = json.path(field);
    if (json.hasNonNull(field)
        && (!value.isTextual()
            || value.asText().isEmpty()
            || value.asText().length() > Message.MOST_BYTES)) {
      throw malformed("'" + field + "' must be a name");
    }
    return value.asText("");
  }

  public List<String> texts(String field) throws BadTickException {
    List<String> texts = new ArrayList<>();
    json.path(field).forEach(item -> texts.add(item.textValue()));
    if (!json.path(field).isArray() || texts.contains(null)) {
      throw malformed("'" + field + "' must be a list of texts");
    }
    return texts;
  }

  /** A finite number, which may be in quotes. */
  public static double number(JsonNode value, String what) throws BadTickException {
    OptionalDouble number =
        value.isValueNode() ? Decimals.parse(value.asText()) : OptionalDouble.empty();
    if (number.isEmpty() || Math.abs(number.getAsDouble()) > 1e18) {
      throw malformed(what + " must be a number");
    }
    return number.getAsDouble();
  }

  public static BadTickException malformed(String detail) {
    return new BadTickException(Reason.MALFORMED, detail);
  }
}
