package io.streamfolio.cli.options;

import io.streamfolio.BadInputException;
import io.streamfolio.input.MarketData;
import io.streamfolio.input.option.InputOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The files of market data, and a flag for every {@link InputOption}. */
public final class MarketOptions {
  @Parameters(
      paramLabel = "FILE",
      index = "0+",
      arity = "0..*",
      description = "Files or folders of prices or returns")
  public List<String> files = new ArrayList<>();

  private final Flags flags = new Flags();

  @Spec
  void declare(CommandSpec spec) {
    // The portfolio's flag of that name serves both.
    flags.addInputOptions(spec, List.of(InputOption.CASH_RATE));
  }

  /** The options that were given, by name. */
  public Map<String, String> given() {
    return flags.given();
  }

  public MarketData read() {
    return read(files, given(), false);
  }

  /** Takes whether unadjusted prices and volumes are wanted. */
  public static MarketData read(List<String> files, Map<String, String> options, boolean trading) {
    if (files.isEmpty()) {
      throw new BadInputException("no FILE was given; name a file of prices or returns");
    }
    return trading ? MarketData.withTrading(files, options) : MarketData.read(files, options);
  }
}
