package io.streamfolio.operators.state;

import io.streamfolio.Relisting;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Feed;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries a live portfolio's state over to a changed definition. */
final class Amendment {
  private static final Logger LOG = LoggerFactory.getLogger(Amendment.class);

  private final PortfolioState state;
  private final Blotter blotter;
  private final Definition former;
  private final Set<String> leavers = new TreeSet<>();
  private final List<String> order;

  /** Where each instrument was, or −1. */
  private final int[] origins;

  private final Definition asked;

  Amendment(PortfolioState state, Definition asked) {
    this.state = state;
    this.asked = asked;
    blotter = state.blotter;
    former = state.definition();
    Set<String> listed = Set.copyOf(asked.instruments());
    List<String> staying = new ArrayList<>();
    for (int j = 0; j < former.instruments().size(); j++) {
      String name = former.instruments().get(j);
      if (listed.contains(name) || (isInUse(j) && leavers.add(name))) {
        staying.add(name);
      }
    }
    order = Lineup.merge(staying, asked.instruments());
    origins = Feed.places(order, former.instruments());
  }

  private boolean isInUse(int j) {
    return state.universe.market().standing(j).member()
        || state.portfolio.holdings()[j] != 0
        || state.portfolio.ordered()[j] != 0
        || (blotter.book != null && blotter.book.shares[j] != 0);
  }

  /** Makes the change, and says whether the portfolio keeps what it has learnt. */
  boolean carryOut(boolean afresh) {
    Definition arranged = Lineup.arrange(asked, order);
    boolean keeps =
        !afresh && !arranged.retrainsAfter(former) && carryOver(withTrainingKept(arranged));
    if (!keeps) {
      retrain(arranged);
    }
    for (int j = 0; j < order.size(); j++) {
      if (leavers.contains(order.get(j)) || blotter.leavers.contains(order.get(j))) {
        state.universe.market().setListed(j, !leavers.contains(order.get(j)));
      }
    }
    blotter.arrange(origins);
    blotter.leavers = leavers;
    List<String> columns = arranged.market().columnNames();
    blotter.otherColumns = List.copyOf(columns.subList(order.size(), columns.size()));
    return keeps;
  }

  /** Training that is over stays over, and cannot end on a row that has passed. */
  private Definition withTrainingKept(Definition arranged) {
    long rows = state.universe.market().rows();
    long training =
        rows >= former.terms().training()
            ? former.terms().training()
            : Math.max(arranged.terms().training(), rows + 1);
    return training == arranged.terms().training()
        ? arranged
        : new Definition(
            arranged.name(),
            arranged.market(),
            arranged.strategy(),
            arranged.terms().with(OptionKey.TRAINING, Long.toString(training)));
  }

  private boolean carryOver(Definition own) {
    List<String> columns =
        Stream.concat(former.instruments().stream(), blotter.otherColumns.stream()).toList();
    if (own.changesFrom(former).isEmpty() && own.market().columnNames().equals(columns)) {
      state.adopt(own);
      return true;
    }
    PortfolioState next = new PortfolioState(own);
    if (!own.terms().get(OptionKey.DELAY).equals(former.terms().get(OptionKey.DELAY))) {
      // The desk has the targets that were waiting, and trades them as it was told.
      state.portfolio.hold(state.portfolio.ordered(), Double.NaN);
    }
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      state.portfolio.write(new DataOutputStream(bytes));
      next.portfolio.read(
          new Relisting(
              new ByteArrayInputStream(bytes.toByteArray()), origins, former.instruments().size()));
    } catch (IOException | RuntimeException e) {
      LOG.warn("the state of '{}' does not fit its new definition", own.name(), e);
      return false;
    }
    if (state.failure().isEmpty() && !next.failure().isEmpty()) {
      return false;
    }
    next.universe
        .market()
        .takeOver(
            state.universe.market(),
            Feed.places(own.market().columnNames(), columns),
            columns.size(),
            own.terms().particulars().benchmark().equals(former.terms().particulars().benchmark()));
    state.become(next);
    return true;
  }

  private void retrain(Definition own) {
    double[] held = state.portfolio.ordered();
    if (blotter.book == null && Arrays.stream(held).anyMatch(weight -> weight != 0)) {
      blotter.book = ShareBook.carrying(held, blotter.prices, Long.MIN_VALUE);
    }
    blotter.restartWealths();
    state.become(new PortfolioState(own));
  }
}
