package io.streamfolio.cli.options;

import io.streamfolio.input.option.InputOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Flags made from declarations. Their values stay text, for the declaration's own parser. */
public final class Flags {
  private final Map<String, OptionSpec> flags = new LinkedHashMap<>();

  void addValued(CommandSpec command, String key, String label, String meaning) {
    add(command, key, meaning, OptionSpec.builder("--" + key).paramLabel(label).type(String.class));
  }

  /** A flag whose values, if it is repeated, are joined by semicolons. */
  void addRepeatable(CommandSpec command, String key, String label, String meaning) {
    add(
        command,
        key,
        meaning,
        OptionSpec.builder("--" + key).paramLabel(label).type(String[].class));
  }

  /** Adds all the input options but some. */
  public void addInputOptions(CommandSpec command, List<InputOption> except) {
    for (InputOption option :
        Stream.of(InputOption.values()).filter(each -> !except.contains(each)).toList()) {
      addValued(command, option.key(), option.label(), option.meaning());
    }
  }

  /** A flag that stands alone, or as {@code --flag=false} to overrule a configuration file. */
  void addSwitch(CommandSpec command, String key, String meaning) {
    add(command, key, meaning, OptionSpec.builder("--" + key).type(Boolean.class));
  }

  private void add(CommandSpec command, String key, String meaning, OptionSpec.Builder builder) {
    OptionSpec flag = builder.description(meaning.replace("%", "%%")).build();
    command.addOption(flag);
    flags.put(key, flag);
  }

  public Map<String, String> given() {
    Map<String, String> given = new LinkedHashMap<>();
    flags.forEach(
        (key, flag) -> {
          Object value = flag.getValue();
          if (value != null) {
            given.put(
                key, value instanceof String[] all ? String.join(";", all) : value.toString());
          }
        });
    return given;
  }
}
