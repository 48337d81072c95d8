package io.streamfolio.cli.options;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.yaml.Section;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;

/** A {@link Request} as YAML: what a run writes as {@code run.yaml}, and {@code --config} reads. */
public final class RunFile {
  /** Raise this when a key changes its meaning, and keep reading the older formats. */
  private static final String FORMAT = "1";

  private RunFile() {}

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
      return request(
          Section.parse(name, in.readNBytes(Section.MOST_BYTES + 1), "docs/backtest.md"));
    } catch (IOException e) {
      throw new BadInputException("--config " + name + " cannot be read; check the path", e);
    }
  }

  private static Request request(Section file) {
    if (file.has("format") && !file.text("format").equals(FORMAT)) {
      throw file.refusal(
          "format",
          "format "
              + file.text("format")
              + " is from a newer release of Streamfolio; run that release");
    }
    Stream<String> own = Stream.of("files", "strategy", "jar", "format", "command", "sha256");
    file.allowing(Stream.concat(own, Request.keys().stream().sorted()).toArray(String[]::new));
    Map<String, String> hashes = new LinkedHashMap<>();
    if (file.has("sha256")) {
      Section sums = file.section("sha256");
      sums.keys().forEach(input -> hashes.put(input, sums.property(input)));
    }
    Map<String, String> options = new LinkedHashMap<>();
    file.keys().stream()
        .filter(Request.keys()::contains)
        .forEach(key -> options.put(key, String.join(",", file.values(key))));
    // Release 0.1.0 knew no other way to read or to trade, and so did not say.
    if (file.has("sha256")) {
      options.putIfAbsent(InputOption.MEANING.key(), "literal");
      OptionKey.AS_IN_FIRST_RELEASE.forEach(options::putIfAbsent);
    }
    return new Request(
        file.values("files"), file.values("strategy"), file.values("jar"), options, hashes);
  }
}
