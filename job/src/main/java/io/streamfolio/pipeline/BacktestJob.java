package io.streamfolio.pipeline;

import io.streamfolio.accounting.Terms;
import io.streamfolio.market.MarketRules;
import io.streamfolio.operators.Codecs;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.steps.PortfolioFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.flink.core.fs.Path;

/** bars → key by portfolio → allocator and ledger → journals. */
public record BacktestJob(MarketRules market, List<String> strategies, Terms terms) {
  /**
   * Runs the job.
   *
   * @param progress is told the number of bars done, summed over the strategies
   * @return a journal for each strategy
   */
  public List<Journal> run(Runner runner, BarSource source, LongConsumer progress) {
    Path journals = runner.workspace().path("backtests");
    List<String> keys = new ArrayList<>();
    runner.run(
        "Streamfolio backtest",
        env -> {
          keys.addAll(SpreadKeys.of(strategies.size(), env));
          Copies.keyed(source.bars(env), keys)
              .process(
                  new PortfolioFunction(definitions(keys), true), Codecs.EVENT.typeInformation())
              .name("portfolios")
              .uid("portfolios")
              .sinkTo(Journal.sink(journals))
              .name("journals")
              .uid("journals");
        },
        progress);
    return keys.stream().map(key -> new Journal(journals, key)).toList();
  }

  private List<Definition> definitions(List<String> keys) {
    List<Definition> definitions = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      definitions.add(new Definition(keys.get(i), market, strategies.get(i), terms));
    }
    return definitions;
  }
}
