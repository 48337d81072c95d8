package io.streamfolio.cli.options;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.benchmark.Fixed;
import io.streamfolio.input.option.InputOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user asks of a backtest or a sweep, as text.
 *
 * @param options by name, without the dashes
 * @param hashes what the files held when a {@code run.yaml} was written
 */
public record Request(
    List<String> files,
    List<String> strategies,
    List<String> jars,
    Map<String, String> options,
    Map<String, String> hashes) {
  /** The portfolio's options that reading the market does not settle. */
  public static final List<OptionKey<?>> TRADING =
      OptionKey.all().stream().filter(option -> option.scope() != OptionKey.Scope.INPUT).toList();

  public static final String TOP = "top";

  private static final Parameter PARALLELISM = Parameter.integer("parallelism", 1, 1, 32_768, "");

  /** The flags, laid over the configuration file if they name one. */
  public static Request of(MarketOptions market, List<String> strategies, RunOptions run) {
    Request base =
        run.config == null
            ? new Request(List.of(), List.of(), List.of(), Map.of(), Map.of())
            : RunFile.read(run.config);
    Map<String, String> options = new LinkedHashMap<>(base.options);
    options.putAll(market.given());
    options.putAll(run.given());
    return new Request(
        market.files.isEmpty() ? base.files : market.files,
        strategies.isEmpty() ? base.strategies : strategies,
        run.jars.isEmpty() ? base.jars : run.jars,
        options,
        base.hashes);
  }

  /** The names that {@link #options} may hold. */
  static List<String> keys() {
    List<String> keys = new ArrayList<>(inputKeys());
    TRADING.forEach(option -> keys.add(option.key()));
    Stream.of(Placement.values()).forEach(option -> keys.add(option.key));
    keys.add(TOP);
    return keys.stream().distinct().toList();
  }

  private static List<String> inputKeys() {
    return Stream.of(InputOption.values()).map(InputOption::key).toList();
  }

  public Map<String, String> inputOptions() {
    Map<String, String> input = only(inputKeys());
    input.computeIfPresent(
        InputOption.CASH_RATE.key(),
        (key, rate) -> InputOption.CASH_RATE.takes(rate) ? rate : null);
    return input;
  }

  public Map<String, String> tradingOptions() {
    Map<String, String> trading = only(TRADING.stream().map(OptionKey::key).toList());
    trading.keySet().removeAll(inputOptions().keySet());
    return trading;
  }

  /** The strategies that were named; else {@code fixed} if there are weights, and else these. */
  public List<String> strategiesOr(List<String> usual) {
    return !strategies.isEmpty()
        ? strategies
        : options.containsKey(InputOption.WEIGHTS.key()) ? List.of(Fixed.TYPE.name()) : usual;
  }

  private Map<String, String> only(List<String> keys) {
    Map<String, String> chosen = new LinkedHashMap<>(options);
    chosen.keySet().retainAll(keys);
    return chosen;
  }

  public String get(Placement option, String fallback) {
    String value = options.getOrDefault(option.key, fallback);
    if (value.isBlank()) {
      throw new BadInputException("--" + option.key + " is empty; give a value or leave it out");
    }
    return value;
  }

  public boolean writesParquet() {
    String format = get(Placement.OUT_FORMAT, "csv");
    if (!format.matches("csv|parquet")) {
      throw new BadInputException("--out-format: '" + format + "' is not one of csv parquet");
    }
    return format.equals("parquet");
  }

  public @Nullable String cluster() {
    return options.containsKey(Placement.CLUSTER.key) ? get(Placement.CLUSTER, "") : null;
  }

  public int parallelism(int fallback) {
    String text = get(Placement.PARALLELISM, Integer.toString(fallback));
    return Integer.parseInt(PARALLELISM.canonical(text, "--parallelism"));
  }
}
