package io.streamfolio.cli.options;


import static java.util.stream.Collectors.joining;

import io.streamfolio.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A {@link Request} as YAML: what a run writes as {@code run.yaml}, and {@code --config} reads. */
public final class RunFile {
  /** Raise this when a key changes its meaning, and keep reading the older formats. */
  private static final String FORMAT = "1";

  private final String name;
  private final Map<String, Node> entries;

  private RunFile(String name, Node root) {
    this.name = name;
    entries = mapping(root);
  }

  public static void write(String command, Request request, Writer out) throws IOException {
    Map<String, Object> yaml = new LinkedHashMap<>();
    yaml.put("format", Integer.valueOf(FORMAT));
    yaml.put("command", command);
    yaml.put("files", request.files());
    yaml.put("strategy", request.strategies());
    if (!request.jars().isEmpty()) {
      yaml.put("jar", request.jars());
    }
    for (String key : Request.keys()) {
      String text = request.options().get(key);
      if (text != null) {
        yaml.put(key, typed(text));
      }
    }
    yaml.put("sha256", request.hashes());
    DumpSettings style =
        DumpSettings.builder().setDefaultFlowStyle(FlowStyle.BLOCK).setSplitLines(false).build();
    out.write("# Repeat with: streamfolio " + command + " --config run.yaml\n");
    out.write(new Dump(style).dumpToString(yaml));
  }

  /** Numbers and truth values go without quotes, where that keeps their spelling. */
  private static Object typed(String text) {
    if (text.equals("true") || text.equals("false")) {
      return Boolean.valueOf(text);
    }
    if (text.matches("0|-?[1-9][0-9]{0,17}")) {
      return Long.valueOf(text);
    }
    return text.matches("-?[0-9]+\\.[0-9]+") && Double.valueOf(text).toString().equals(text)
        ? Double.valueOf(text)
        : text;
  }

  static Request read(String name) {
    Path path = new Path(name);
    try (InputStream in = path.getFileSystem().open(path)) {
      // Nodes keep each value as it was spelled, and know their line.
      Node root =
          new Compose(LoadSettings.builder().setLabel(name).build())
              .composeInputStream(in)
              .orElseThrow(
                  () -> new BadInputException(name + " is empty; write lines of option: value"));
      return new RunFile(name, root).request();
    } catch (IOException e) {
      throw new BadInputException("--config " + name + " cannot be read; check the path", e);
    } catch (YamlEngineException e) {
      throw new BadInputException(name + " is not valid YAML; mend it:\n" + e.getMessage(), e);
    }
  }

  private Request request() {
    Node format = entries.remove("format");
    if (format != null && !text(format).equals(FORMAT)) {
      throw fault(
          format,
          "format " + text(format) + " is from a newer release of Streamfolio; run that release");
    }
    entries.remove("command");
    List<String> files = list(entries.remove("files"));
    List<String> strategies = list(entries.remove("strategy"));
    List<String> jars = list(entries.remove("jar"));
    Map<String, String> hashes = new LinkedHashMap<>();
    Node sums = entries.remove("sha256");
    if (sums != null) {
      mapping(sums).forEach((file, sum) -> hashes.put(file, text(sum)));
    }
    Map<String, String> options = new LinkedHashMap<>();
    entries.forEach(
        (key, value) -> {
          if (!Request.keys().contains(key)) {
            String known = Request.keys().stream().sorted().collect(joining(", "));
            throw fault(
                value, "unknown option '" + key + "'; choose from files, strategy, jar, " + known);
          }
          options.put(key, String.join(",", list(value)));
        });
    return new Request(files, strategies, jars, options, hashes);
  }

  private Map<String, Node> mapping(Node node) {
    if (!(node instanceof MappingNode mapping)) {
      throw fault(node, "this is no mapping; write lines of option: value");
    }
    Map<String, Node> values = new LinkedHashMap<>();
    for (NodeTuple entry : mapping.getValue()) {
      if (values.put(text(entry.getKeyNode()), entry.getValueNode()) != null) {
        throw fault(entry.getKeyNode(), text(entry.getKeyNode()) + " is given twice; keep one");
      }
    }
    return values;
  }

  private List<String> list(@Nullable Node node) {
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue().stream().map(this::text).toList();
    }
    return node == null ? List.of() : List.of(text(node));
  }

  private String text(Node node) {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue();
    }
    throw fault(node, "a single value belongs here; write it as on the command line, in quotes");
  }

  private BadInputException fault(Node node, String problem) {
    int line = node.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
    return new BadInputException(name + ", line " + line + ": " + problem);
  }
}
