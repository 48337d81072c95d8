package io.streamfolio.yaml;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.market.calendar.BarSize;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * A YAML mapping whose refusals name the file and line. Values stay the text that was written, so
 * that an instrument 0700 keeps its zero. No refusal shows a line, which may hold a secret.
 */
public final class Section {
  public static final int MOST_BYTES = 1 << 26;
  private static final int DEEPEST = 32;

  private final String file;
  private final String manual;
  private final String name;
  private final Node node;
  private final Map<String, NodeTuple> entries = new LinkedHashMap<>();

  private Section(String file, String manual, String name, Node node) {
    this.manual = manual;
    this.file = file;
    this.name = name;
    this.node = node;
    if (!(node instanceof MappingNode mapping)) {
      throw refusal(node, name + " must be a set of 'key: value' entries");
    }
    for (NodeTuple entry : mapping.getValue()) {
      String key = scalar(entry.getKeyNode(), "a key");
      if (entries.put(key, entry) != null) {
        throw refusal(entry.getKeyNode(), "'" + key + "' is given twice; keep one");
      }
    }
  }

  /**
   * The mapping that a file holds.
   *
   * @param manual the page that describes such a file
   */
  public static Section parse(String file, byte[] content, String manual) {
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(Integer.MAX_VALUE)
            .setMaxAliasesForCollections(Integer.MAX_VALUE)
            .build();
    if (content.length > MOST_BYTES) {
      throw new BadInputException(file + " is over 64 MB; is it the right file?");
    }
    try {
      requireShallow(file, content, settings, manual);
      Node root =
          new Compose(settings)
              .composeInputStream(new ByteArrayInputStream(content))
              .orElseThrow(() -> new BadInputException(file + " is empty; see " + manual));
      return new Section(file, manual, "the configuration", root);
    } catch (MarkedYamlEngineException e) {
      // Not the cause, whose message shows the line itself.
      int line = e.getProblemMark().map(Mark::getLine).orElse(0) + 1;
      throw new BadInputException(
          "%s, line %d: not valid YAML (%s); put values that hold ':', ',' or '{' in quotes"
              .formatted(file, line, e.getProblem()));
    } catch (YamlEngineException e) {
      throw new BadInputException(file + " is not YAML text; see " + manual);
    }
  }

  /** The composer recurses, and would run out of stack. The parser does not. */
  private static void requireShallow(
      String file, byte[] content, LoadSettings settings, String manual) {
    int depth = 0;
    for (Event event : new Parse(settings).parseInputStream(new ByteArrayInputStream(content))) {
      depth +=
          event instanceof CollectionStartEvent ? 1 : event instanceof CollectionEndEvent ? -1 : 0;
      if (depth > DEEPEST) {
        throw new BadInputException(
            "%s, line %d: lists or mappings are nested more than %d deep; see %s"
                .formatted(
                    file, event.getStartMark().map(Mark::getLine).orElse(0) + 1, DEEPEST, manual));
      }
    }
  }

  public List<String> keys() {
    return List.copyOf(entries.keySet());
  }

  public boolean has(String key) {
    return entries.containsKey(key);
  }

  public boolean hasSection(String key) {
    return has(key) && value(key) instanceof MappingNode;
  }

  public Section allowing(String... known) {
    for (String key : keys()) {
      if (!List.of(known).contains(key)) {
        throw refusal(
            key,
            "unknown key '%s' in %s; choose from %s"
                .formatted(key, name, String.join(", ", known)));
      }
    }
    return this;
  }

  public Section section(String key) {
    return new Section(file, manual, "'" + key + "'", value(key));
  }

  public List<Section> sections(String key, String each) {
    return items(key).stream().map(item -> new Section(file, manual, each, item)).toList();
  }

  public String text(String key) {
    return scalar(value(key), "'" + key + "'");
  }

  /** Unlike {@link #text}, this may be empty. */
  public String property(String key) {
    return value(key) instanceof ScalarNode scalar ? scalar.getValue() : text(key);
  }

  /** A list of values, or a single one. */
  public List<String> texts(String key) {
    List<String> texts = new ArrayList<>();
    items(key).forEach(item -> texts.add(scalar(item, "each of '" + key + "'")));
    return texts;
  }

  /** Unlike {@link #texts}, these may be absent, none or empty. */
  public List<String> values(String key) {
    List<String> values = new ArrayList<>();
    for (Node item : has(key) ? nodes(key) : List.<Node>of()) {
      values.add(
          item instanceof ScalarNode scalar
              ? scalar.getValue()
              : scalar(item, "each of '" + key + "'"));
    }
    return values;
  }

  /**
   * The entries as maps, lists and texts. Its keys must have been checked, as aliases may nest
   * without end.
   */
  public Map<String, Object> plain() {
    Map<String, Object> plain = new LinkedHashMap<>();
    for (String key : keys()) {
      plain.put(
          key,
          hasSection(key)
              ? section(key).plain()
              : value(key) instanceof SequenceNode ? values(key) : property(key));
    }
    return plain;
  }

  public long millis(String key) {
    return Durations.parse(text(key), place(value(key)) + ", " + key).toMillis();
  }

  public BarSize bar(String key) {
    return Durations.parseBar(text(key), place(value(key)) + ", " + key);
  }

  public long millis(String key, long otherwise) {
    return has(key) ? millis(key) : otherwise;
  }

  /** Adds the place of a key, or else of this section, to the refusals of other code. */
  public <T> T at(String key, Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException e) {
      throw refusal(key, String.valueOf(e.getMessage()));
    }
  }

  public void check(String key, Runnable step) {
    at(
        key,
        () -> {
          step.run();
          return key;
        });
  }

  public BadInputException refusal(String key, String problem) {
    NodeTuple entry = entries.get(key);
    return refusal(entry == null ? node : entry.getKeyNode(), problem);
  }

  private BadInputException refusal(Node at, String problem) {
    return new BadInputException(place(at) + ": " + problem);
  }

  private String place(Node at) {
    return file + ", line " + (at.getStartMark().map(Mark::getLine).orElse(0) + 1);
  }

  private Node value(String key) {
    NodeTuple entry = entries.get(key);
    if (entry == null) {
      throw refusal(node, name + " needs '" + key + "'; see " + manual);
    }
    return entry.getValueNode();
  }

  private List<Node> nodes(String key) {
    return value(key) instanceof SequenceNode sequence ? sequence.getValue() : List.of(value(key));
  }

  private List<Node> items(String key) {
    List<Node> items = nodes(key);
    if (items.isEmpty()) {
      throw refusal(key, "'" + key + "' is empty; list at least one");
    }
    return items;
  }

  private String scalar(Node value, String what) {
    if (value instanceof ScalarNode scalar && !scalar.getValue().isBlank()) {
      return scalar.getValue();
    }
    throw refusal(value, what + " must be a single value, and not empty");
  }
}
