package io.streamfolio.cli;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Values;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.cli.options.MarketOptions;
import io.streamfolio.cli.options.Placement;
import io.streamfolio.cli.options.Request;
import io.streamfolio.cli.options.RunOptions;
import io.streamfolio.input.MarketData;
import io.streamfolio.input.Rehearsal;
import io.streamfolio.operators.Definition;
import io.streamfolio.pipeline.engine.UserJars;
import io.streamfolio.report.files.OrderList;
import io.streamfolio.report.files.ResultFolder;
import io.streamfolio.trading.Book;
import io.streamfolio.trading.Listing;
import io.streamfolio.trading.LotSearch;
import io.streamfolio.trading.Lots;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "orders",
    description = "Decide at the last row, and list the shares to buy and sell.",
    abbreviateSynopsis = true,
    sortOptions = false)
final class OrdersCommand implements Callable<Integer> {
  private static final Parameter CASH = Parameter.real("cash", 0, -1e18, 1e18, "");

  @Spec CommandSpec spec;

  @CommandLine.Option(
      names = "--strategy",
      paramLabel = "SPEC",
      description = "name or name:key=value,key=value")
  List<String> given = new ArrayList<>();

  @CommandLine.Option(
      names = "--cash",
      paramLabel = "N",
      description = "Money beside the shares of --holdings, in the prices' currency")
  @Nullable String cash;

  @Mixin RunOptions runOptions;
  @Mixin MarketOptions marketOptions;

  @Override
  public Integer call() throws IOException {
    Request request = Request.of(marketOptions, given, runOptions);
    UserJars.load(request.jars());
    Terms asked = Terms.of(request.tradingOptions());
    List<String> strategies = request.strategiesOr(List.of());
    if (strategies.size() != 1) {
      throw new BadInputException(
          "orders are for one strategy; give one --strategy, such as ledoit-wolf");
    }
    String strategy = Definition.canonical(strategies.get(0), asked);
    if (Grid.parse(strategy).usesHindsight()) {
      throw new BadInputException(
          strategy + " needs the future, so it has no orders; choose another strategy");
    }
    PrintWriter err = spec.commandLine().getErr();
    try (MarketData market = MarketOptions.read(request.files(), request.inputOptions(), true)) {
      market.notes().forEach(note -> err.println("note: " + note));
      market.warnings().forEach(this::warn);
      Terms terms = settle(request, market, strategy, asked);
      try (ResultFolder folder =
          new ResultFolder(
              request.get(Placement.OUT, "results"),
              market.hashes().keySet(),
              request.writesParquet())) {
        OrderList orders = order(market, strategy, terms);
        folder.write("orders.csv", orders::write);
        // The results of a backtest may well stand beside them.
        var unused = folder.commit();
        err.println("\nThe orders are in " + folder + ".");
      }
    }
    return 0;
  }

  private void warn(String warning) {
    spec.commandLine().getErr().println("warning: " + warning);
  }

  /**
   * Training ends so that the last row is one of the schedule's, unless it follows the calendar.
   */
  private Terms settle(Request request, MarketData market, String strategy, Terms asked) {
    if (market.values() != Values.PRICES) {
      throw new BadInputException(
          "orders need prices, but the data holds "
              + market.values()
              + "; give prices, or correct --values");
    }
    Terms terms = Settling.terms(request, market, List.of(strategy), asked, List.of(asked));
    terms = terms.with(terms.particulars().holding(book(terms)));
    long rows = Rehearsal.of(market, Terms.of(terms.toMap())).rows();
    if (request.options().containsKey(OptionKey.TRAINING.key()) && terms.training() > rows) {
      throw new BadInputException(
          "the data has %d rows of returns, fewer than --training asks for; give a smaller --training, or more data"
              .formatted(rows));
    }
    // The book is valued on the last row.
    Rehearsal.of(market, terms.with(OptionKey.TRAINING, Long.toString(rows)))
        .warnings()
        .forEach(this::warn);
    long training = Math.min(terms.training(), rows);
    return terms.with(
        OptionKey.TRAINING,
        Long.toString(
            training
                + (terms.get(OptionKey.REBALANCE).counts()
                    ? (rows - training) % terms.rebalance()
                    : 0)));
  }

  private Book book(Terms terms) {
    Book book = terms.particulars().book();
    if (book.holdsAnything() && !book.inShares()) {
      throw new BadInputException(
          "orders are in shares, so --holdings needs the column quantity in place of weight");
    }
    double money = cash == null ? book.cash() : Double.parseDouble(CASH.canonical(cash, "--cash"));
    if (cash != null && !Double.isNaN(book.cash()) && book.cash() != money) {
      throw new BadInputException("--holdings has a row of cash, and --cash another sum; keep one");
    } else if (!book.holdsAnything()
        && !(money > 0)
        && (!Double.isNaN(money) || Double.isInfinite(terms.get(OptionKey.CAPITAL)))) {
      throw new BadInputException("there is nothing to invest; give --cash, --holdings or both");
    }
    return new Book(
        book.inShares()
            ? book.amounts()
            : Collections.nCopies(terms.particulars().listings().size(), 0.0),
        true,
        money);
  }

  private OrderList order(MarketData market, String strategy, Terms terms) {
    LastDecision last = new LastDecision(market, strategy, terms);
    last.doubts().forEach(this::warn);
    LastDecision.Decision decision = last.decide(market);
    List<Listing> listings = terms.particulars().listings();
    double[] shares = last.shares();
    Lots lots =
        new Lots(
            terms.dealer(shares.length),
            decision.position(),
            decision.target(),
            shares,
            listings.stream().mapToDouble(Listing::lot).toArray());
    LotSearch.Found found = decision.withinBand() ? null : LotSearch.run(lots, LotSearch.THOROUGH);
    long[] counts = found == null ? new long[shares.length] : found.counts();
    double[] prices = last.row().conditions().backdrop().prices();
    double[] after = lots.weightsAfter(counts);
    double money = decision.position().money();
    OrderList orders =
        new OrderList(
            IntStream.range(0, shares.length)
                .mapToObj(
                    j ->
                        new OrderList.Line(
                            listings.get(j).name(),
                            prices[j],
                            shares[j],
                            lots.order(j, counts[j]),
                            decision.target()[j],
                            after[j],
                            money * lots.cost(j, counts[j])))
                .toList());
    lots.breaches(counts)
        .forEach(
            (limit, excess) ->
                warn(
                    String.format(
                        Locale.ROOT,
                        "no orders were found that keep every limit; these miss %s by %.3g",
                        limit,
                        excess)));
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "%s at %s, for a book worth %,.2f%n%n",
        strategy,
        market.timeline().label(last.row().time()),
        money);
    orders.print(out);
    out.println();
    summarise(orders, found, money, out);
    return orders;
  }

  private void summarise(
      OrderList orders, LotSearch.@Nullable Found found, double money, PrintWriter out) {
    double costs = orders.lines().stream().mapToDouble(OrderList.Line::cost).sum();
    double left =
        money
            - costs
            - orders.lines().stream()
                .filter(line -> line.price() > 0)
                .mapToDouble(line -> line.price() * (line.held() + line.order()))
                .sum();
    boolean overdrawn = left < -1e-9 * money;
    out.printf(
        Locale.ROOT,
        "Costs %,.2f; cash after %,.2f.%n",
        costs,
        overdrawn ? left : Math.max(0, left));
    if (found == null) {
      out.println("The target is within --band of what is held.");
    } else {
      out.printf(
          Locale.ROOT,
          "The weights end %.3g from the target; %s.%n",
          found.distance(),
          found.gap() == 0
              ? "no other whole lots come nearer within the limits"
              : String.format(
                  Locale.ROOT, "other whole lots could come at most %.2g nearer", found.gap()));
    }
    if (overdrawn) {
      warn(
          "the book borrows, as its target or its holdings do; --long-only or --max-gross 1 keeps a"
              + " target from that");
    }
  }
}
