package io.streamfolio.cli.options;

import io.streamfolio.input.option.InputOption;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Flags made from declarations. Their values stay text, for the declaration's own parser. */
public final class Flags {
  private final Map<String, OptionSpec> flags = new LinkedHashMap<>();

  void addValued(CommandSpec command, String key, String label, String meaning) {
    add(command, key, meaning, OptionSpec.builder("--" + key).paramLabel(label).type(String.class));
  }

  public void addInputOptions(CommandSpec command) {
    for (InputOption option : InputOption.values()) {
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
            given.put(key, value.toString());
          }
        });
    return given;
  }
}
