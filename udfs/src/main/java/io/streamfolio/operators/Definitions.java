package io.streamfolio.operators;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a live portfolio's definition by its source, which is all of it that state can keep. */
public interface Definitions extends Serializable {
  /** The source that the job was started with; null for a portfolio that it lacked. */
  @Nullable String source(String portfolio);

  /** Null if the source is empty, or cannot be read any more. */
  @Nullable Definition find(String portfolio, String source);

  /** Definitions that never change. */
  static Definitions of(List<Definition> all) {
    HashMap<String, Definition> byName = new HashMap<>();
    all.forEach(definition -> byName.put(definition.name(), definition));
    return new Constant(byName);
  }

  /** Each has the same source. */
  @SuppressWarnings("NonApiType") // It has to be serializable.
  record Constant(HashMap<String, Definition> byName) implements Definitions {
    @Override
    public @Nullable String source(String portfolio) {
      return byName.containsKey(portfolio) ? "constant" : null;
    }

    @Override
    public @Nullable Definition find(String portfolio, String source) {
      return byName.get(portfolio);
    }
  }
}
