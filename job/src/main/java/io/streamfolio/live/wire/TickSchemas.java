package io.streamfolio.live.wire;

import static io.streamfolio.live.wire.BadTickException.malformed;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.streamfolio.BadInputException;
import io.streamfolio.avro.Tick;
import io.streamfolio.avro.Trade;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/** Finds a message's schema: by Avro's fingerprint, or by the id in Confluent's header. */
final class TickSchemas {
  /** For so long, junk that looks like an id does not bring the same question again. */
  private static final long UNKNOWN_SECONDS = 5;

  private static final int MOST_UNKNOWN = 1000;

  private record Unknown(long since, String why) {}

  private final TickDialect dialect;
  private final IntFunction<Optional<Registry.Entry>> registry;
  private final List<TickSchema> listed = new ArrayList<>();

  /** Empty for a JSON schema. */
  private final Map<Integer, Optional<TickSchema>> byId = new HashMap<>();

  private final Map<Integer, Unknown> unknown = new HashMap<>();

  TickSchemas(TickDialect dialect, IntFunction<Optional<Registry.Entry>> registry) {
    this.dialect = dialect;
    this.registry = registry;
    list(Tick.getClassSchema().toString());
    list(Trade.getClassSchema().toString());
    dialect.schemas().forEach(this::list);
    dialect.ids().forEach((id, text) -> byId.put(id, Optional.of(new TickSchema(text, dialect))));
  }

  private void list(String text) {
    TickSchema schema = new TickSchema(text, dialect);
    listed.stream()
        .filter(known -> known.fingerprint == schema.fingerprint)
        .findFirst()
        .ifPresentOrElse(known -> known.merge(schema), () -> listed.add(schema));
  }

  TickSchema byFingerprint(byte[] message) throws BadTickException {
    if (message.length < Framing.AVRO_HEADER) {
      throw malformed("the Avro header is cut short");
    }
    long fingerprint = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).getLong(2);
    for (int i = 0; i < listed.size(); i++) {
      if (listed.get(i).fingerprint == fingerprint) {
        return listed.get(i);
      }
    }
    throw malformed(
        "unknown Avro schema %016x; list its file under tick-schemas".formatted(fingerprint));
  }

  /** Empty if JSON follows the header. */
  Optional<TickSchema> byId(byte[] message) throws BadTickException {
    int id = ByteBuffer.wrap(message).getInt(1);
    Optional<TickSchema> known = byId.get(id);
    if (known != null) {
      return known;
    }
    Unknown asked = unknown.get(id);
    if (asked != null && System.nanoTime() - asked.since < SECONDS.toNanos(UNKNOWN_SECONDS)) {
      throw malformed(asked.why);
    }
    Optional<Registry.Entry> entry = id < 0 ? Optional.empty() : registry.apply(id);
    try {
      Optional<TickSchema> found = parse(entry);
      byId.put(id, found);
      return found;
    } catch (BadInputException e) {
      if (unknown.size() >= MOST_UNKNOWN) {
        unknown.clear();
      }
      String why = "schema id " + id + ": " + e.getMessage();
      unknown.put(id, new Unknown(System.nanoTime(), why));
      throw malformed(why);
    }
  }

  private Optional<TickSchema> parse(Optional<Registry.Entry> found) {
    Registry.Entry entry =
        found.orElseThrow(
            () ->
                new BadInputException(
                    "unknown; give a schema-registry that has it, or list it under tick-schemas"));
    return switch (entry.type()) {
      case "AVRO" -> Optional.of(new TickSchema(entry.schema(), dialect));
      case "JSON" -> Optional.empty();
      default -> throw new BadInputException(entry.type() + " is not read; send Avro or JSON");
    };
  }
}
