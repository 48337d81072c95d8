package io.streamfolio.cli.options;

import io.streamfolio.accounting.OptionKey;
import io.streamfolio.allocators.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The flags that {@code backtest} and {@code sweep} share, besides the {@link MarketOptions}. */
public final class RunOptions {
  @CommandLine.Option(
      names = "--config",
      paramLabel = "FILE.yaml",
      description = "Take any option from this file, such as an earlier run.yaml; flags win")
  @Nullable String config;

  @CommandLine.Option(
      names = "--jar",
      paramLabel = "FILE",
      description = "A jar with your own allocators")
  List<String> jars = new ArrayList<>();

  private final Flags flags = new Flags();

  @Spec
  void declare(CommandSpec spec) {
    for (OptionKey<?> option : Request.TRADING) {
      Parameter parameter = option.parameter();
      String fallback = parameter.defaultValue();
      if (fallback.equals("false")) {
        flags.addSwitch(spec, option.key(), parameter.meaning());
      } else if (option.equals(OptionKey.GROUP_LIMIT)) {
        flags.addRepeatable(spec, option.key(), "LIMIT", parameter.meaning());
      } else {
        String label =
            parameter.range().contains("number") ? "N" : parameter.range().replace(" or ", "|");
        String swept = option.scope() == OptionKey.Scope.SWEEPABLE ? "; can be swept" : "";
        flags.addValued(
            spec,
            option.key(),
            label,
            parameter.meaning() + " (default: " + fallback + swept + ")");
      }
    }
    for (Placement option : Placement.values()) {
      flags.addValued(spec, option.key, option.label, option.meaning);
    }
  }

  Map<String, String> given() {
    return flags.given();
  }
}
