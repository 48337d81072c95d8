package io.streamfolio.live.wire;

import io.streamfolio.BadInputException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How a job's producers write their ticks.
 *
 * @param schemas the text of the other Avro schemas that they use
 * @param ids the same, by the id in Confluent's header
 * @param names what they call each of our {@link #FIELDS}, where that differs
 */
public record TickDialect(List<String> schemas, Map<Integer, String> ids, Map<String, String> names)
    implements Serializable {
  public static final TickDialect OURS = new TickDialect(List.of(), Map.of(), Map.of());
  public static final List<String> FIELDS = List.of("symbol", "time", "price", "sequence", "size");

  public TickDialect {
    schemas = List.copyOf(schemas);
    ids = Map.copyOf(ids);
    names = Map.copyOf(names);
  }

  String nameOf(String field) {
    return names.getOrDefault(field, field);
  }

  /** Our field for each of their names. */
  public Map<String, String> fields() {
    Map<String, String> fields = new HashMap<>();
    for (String field : FIELDS) {
      // A field called size may be one of the others.
      if (field.equals("size") && !names.containsKey(field) && fields.containsKey(field)) {
        continue;
      }
      String other = fields.put(nameOf(field), field);
      if (other != null) {
        throw new BadInputException(
            "'%s' cannot be both the %s and the %s; give each its own field"
                .formatted(nameOf(field), other, field));
      }
    }
    return fields;
  }
}
