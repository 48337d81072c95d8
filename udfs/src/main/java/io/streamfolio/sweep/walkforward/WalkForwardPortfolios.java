package io.streamfolio.sweep.walkforward;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.run.Ballot;
import io.streamfolio.sweep.run.Stateful;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A sweep's walk-forward portfolios, one for each variant of the terms. */
public final class WalkForwardPortfolios implements Stateful {
  private final List<Follower> followers = new ArrayList<>();
  private final List<Portfolio> portfolios = new ArrayList<>();

  public WalkForwardPortfolios(ParameterSpace space) {
    for (int variant = 0; variant < space.variants().size(); variant++) {
      Follower follower = new Follower(variant);
      followers.add(follower);
      portfolios.add(
          new Portfolio(
                  name(variant),
                  space.sweep().instruments(),
                  follower,
                  space.variants(0).get(variant))
              .attributed());
    }
  }

  /** The name in a variant's events. */
  public static String name(int variant) {
    return "walk-forward-" + variant;
  }

  /** Trades through the next rows, given every shard's candidates for them. */
  public void accept(List<Row> rows, Ballot ballot, Consumer<Event> events) {
    followers.forEach(follower -> follower.follow(ballot));
    portfolios.forEach(portfolio -> rows.forEach(row -> portfolio.accept(row, events)));
  }

  public void finish(Consumer<Event> events) {
    portfolios.forEach(portfolio -> portfolio.finish(events));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    for (Portfolio portfolio : portfolios) {
      portfolio.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    for (Portfolio portfolio : portfolios) {
      portfolio.read(in);
    }
  }
}
