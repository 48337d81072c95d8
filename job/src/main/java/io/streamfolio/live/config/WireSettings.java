package io.streamfolio.live.config;

import io.streamfolio.live.wire.Registry;
import io.streamfolio.live.wire.TickDecoder;
import io.streamfolio.live.wire.TickDialect;
import io.streamfolio.yaml.Section;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The keys of a configuration that say how producers write their ticks. */
final class WireSettings {
  private static final String SCHEMAS = "tick-schemas";
  private static final String FIELDS = "tick-fields";
  private static final String REGISTRY = "schema-registry";

  private WireSettings() {}

  /** Takes what gives a file's text. */
  static TickDialect dialect(Section root, UnaryOperator<String> files) {
    Map<String, String> names = new HashMap<>();
    if (root.has(FIELDS)) {
      Section fields = root.section(FIELDS).allowing(TickDialect.FIELDS.toArray(String[]::new));
      fields.keys().forEach(field -> names.put(field, fields.text(field)));
    }
    List<String> schemas = new ArrayList<>();
    Map<Integer, String> ids = new HashMap<>();
    if (root.hasSection(SCHEMAS)) {
      Section byId = root.section(SCHEMAS);
      for (String id : byId.keys()) {
        if (!id.matches("\\d{1,9}")) {
          throw byId.refusal(id, "give a list of files, or ids with files, as in {7: trade.avsc}");
        }
        String file = byId.text(id);
        String schema = byId.at(id, () -> files.apply(file));
        schemas.add(schema);
        ids.put(Integer.valueOf(id), schema);
      }
    } else {
      root.values(SCHEMAS).forEach(file -> schemas.add(root.at(SCHEMAS, () -> files.apply(file))));
    }
    TickDialect dialect = new TickDialect(schemas, ids, names);
    root.check(FIELDS, dialect::fields);
    root.check(SCHEMAS, () -> new TickDecoder(dialect));
    return dialect;
  }

  static @Nullable Registry registry(Section root) {
    if (!root.has(REGISTRY)) {
      return null;
    } else if (!root.hasSection(REGISTRY)) {
      String url = root.text(REGISTRY);
      return root.at(REGISTRY, () -> new Registry(url, "", ""));
    }
    Section section = root.section(REGISTRY).allowing("url", "user", "password");
    String url = section.text("url");
    boolean secured = section.has("user") || section.has("password");
    String user = secured ? section.text("user") : "";
    String password = secured ? section.text("password") : "";
    return section.at("url", () -> new Registry(url, user, password));
  }
}
