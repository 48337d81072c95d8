package io.streamfolio.live.config;

import io.streamfolio.BadInputException;
import io.streamfolio.input.reference.ReferenceFiles;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Definitions;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The portfolios that a job was started with, and any others that a source describes. */
public final class Catalog implements Definitions {
  private static final long serialVersionUID = 1;

  private static final Logger LOG = LoggerFactory.getLogger(Catalog.class);

  /** A portfolio's present source, and the one before or after it. */
  private static final int KEPT = 2;

  private final LinkedHashMap<String, LivePortfolio> started = new LinkedHashMap<>();

  private transient @Nullable Map<String, Deque<Map.Entry<String, Optional<LivePortfolio>>>> read;

  public Catalog(List<LivePortfolio> portfolios) {
    portfolios.forEach(portfolio -> started.put(portfolio.name(), portfolio));
  }

  /** In the order of the file. */
  public List<LivePortfolio> started() {
    return List.copyOf(started.values());
  }

  @Override
  public @Nullable String source(String portfolio) {
    LivePortfolio known = started.get(portfolio);
    return known == null ? null : known.source();
  }

  @Override
  public @Nullable Definition find(String portfolio, String source) {
    return portfolio(portfolio, source).map(LivePortfolio::definition).orElse(null);
  }

  /** Empty if the source is, or cannot be read any more. */
  public Optional<LivePortfolio> portfolio(String name, String source) {
    LivePortfolio known = started.get(name);
    if (known != null && known.source().equals(source)) {
      return Optional.of(known);
    }
    if (read == null) {
      read = new HashMap<>();
    }
    Deque<Map.Entry<String, Optional<LivePortfolio>>> own =
        read.computeIfAbsent(name, unused -> new ArrayDeque<>());
    for (Map.Entry<String, Optional<LivePortfolio>> each : own) {
      if (each.getKey().equals(source)) {
        return each.getValue();
      }
    }
    own.addFirst(Map.entry(source, parse(name, source)));
    if (own.size() > KEPT) {
      own.removeLast();
    }
    return own.getFirst().getValue();
  }

  private static Optional<LivePortfolio> parse(String name, String source) {
    try {
      return source.isEmpty()
          ? Optional.empty()
          : Optional.of(LivePortfolio.parse(source, new ReferenceFiles(ZoneOffset.UTC, null)));
    } catch (BadInputException e) {
      LOG.warn("portfolio '{}' cannot be read again: {}", name, e.getMessage());
      return Optional.empty();
    }
  }
}
