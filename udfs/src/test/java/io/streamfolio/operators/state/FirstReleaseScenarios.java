package io.streamfolio.operators.state;

import io.streamfolio.allocators.Strategies;
import java.util.ArrayList;
import java.util.List;

/** The live portfolios that {@link FirstReleaseStateGenerator} saves. */
final class FirstReleaseScenarios {
  /**
   * A portfolio, and when to save it.
   *
   * @param market the id of a {@link io.streamfolio.SeededMarket}, without its seed
   * @param seen the bars before the save
   */
  record Scenario(String strategy, String options, String market, int seen) {}

  private static final String PLAIN = "training=20 rebalance=4";
  private static final String CHANGING = " min-history=4 stale-after=3";
  private static final String WALK = "training=12 rebalance=2 walk-forward=4";
  private static final String LONG_WALK = "training=12 rebalance=2 walk-forward=10";

  /** Saved after 30 bars, one joiner is waiting and one leaver is going stale. */
  private static final String CHURN =
      " join=1@10 leave=2@15 join=3@28 leave=4@29 join=5@36 leave=0@40";

  private static final List<String> ONE_OF_EACH =
      List.of(
          "naive",
          "buy-and-hold",
          "var:shrink=0.01",
          "var:lookback=12,gross=1.2,inertia=0.5,shrink=0.01",
          "m-var:lookback=12",
          "o-var:window=12,grid=10,lambda=0.9",
          "r-ewrls:window=12,rank=2,scale-window=6",
          "r-ewrls:window=12,rank=auto,scale-window=6,variant=published",
          "eg:eta=2",
          "ons",
          "pamr",
          "olmar",
          "olmar:average=exponential",
          "cwmr",
          "anticor:window=5",
          "ledoit-wolf:window=12",
          "risk-parity:window=12",
          "hrp:window=12");

  private static final List<String> GRIDS =
      List.of(
          "var:shrink=0.001|0.05|1,lookback=none|6|12",
          "var:gross=1|none,inertia=0|0.5,max-weight=0.6|none,shrink=0.01,lookback=10",
          "m-var:lookback=none|6|12,shrink=5|20|100",
          "o-var:lambda=0.5|0.9,window=4|12,adapt=true|false,grid=10",
          "o-var:window=10,gross=1|none,inertia=0|0.5,grid=3|10,lambda=0.9",
          "r-ewrls:rank=2|3,lambda=0.8|0.9|0.99,window=6|10,scale-window=5",
          "r-ewrls:rank=auto|2,window=5|8|12,scale-window=5",
          "r-ewrls:window=5|8|12,rank=1|3,scale-window=5",
          "eg:eta=0.05..20/10",
          "ons:beta=0.3|1,delta=0.125|0.6,eta=0|0.2",
          "pamr:variant=1|2,epsilon=0.5|0.995|1,c=5|200",
          "olmar:window=3|5|8,epsilon=1.002|1.02|10",
          "olmar:alpha=0.2|0.7,average=simple|exponential,epsilon=1.005|10",
          "cwmr:phi=0.1|1|2,epsilon=0.5|0.995|1.01",
          "anticor:window=3|4|6,mix=true|false",
          "ledoit-wolf:window=5|8|12|20",
          "risk-parity:window=9|12|16|20",
          "hrp:window=5|8|12|20");

  private final List<Scenario> scenarios = new ArrayList<>();

  private FirstReleaseScenarios() {}

  static List<Scenario> all() {
    FirstReleaseScenarios all = new FirstReleaseScenarios();
    all.alone();
    all.variance();
    all.wide();
    all.options();
    all.closed();
    all.grids();
    all.lambdas();
    all.shards();
    return all.scenarios;
  }

  private void add(String strategy, String options, String market, int... saves) {
    for (int seen : saves) {
      scenarios.add(new Scenario(strategy, options, market, seen));
    }
  }

  /** During training, between decisions, and on a decision. */
  private void alone() {
    for (String strategy : Strategies.online()) {
      add(strategy, PLAIN, "33 4", 9);
      add(strategy, PLAIN, "45 4", 30, 32);
    }
    for (String strategy : ONE_OF_EACH) {
      add(strategy, PLAIN + CHANGING, "49 7" + CHURN, 30);
    }
    add("r-ewrls:window=12,rank=2", PLAIN, "30 4", 0, 1);
  }

  private void variance() {
    for (String limits : List.of("", ",gross=1.3,max-weight=0.4,inertia=0.3")) {
      for (String adapt : List.of("true", "false")) {
        for (int window : new int[] {4, 16}) {
          String spec = "o-var:lambda=0.9,grid=10,window=" + window + ",adapt=" + adapt + limits;
          add(spec, PLAIN, "45 8", 14, 30);
        }
      }
    }
    // Past 1024 rows the oldest are folded: saved before, during and after that.
    add("var:shrink=0.01", "training=1060 rebalance=6", "1080 3", 1020, 1050, 1062);
    String joining = "1080 4 join=2@1030 leave=3@1052";
    add("m-var", "training=1060 rebalance=6 log-signal=true" + CHANGING, joining, 1050);
    add("var:shrink=0.01|1", "training=1060 rebalance=3 walk-forward=6", "1090 3 ticks", 1050);
  }

  private void wide() {
    for (String strategy :
        List.of(
            "r-ewrls:window=8,rank=3,scale-window=4,lambda=0.95",
            "o-var:window=8,grid=10,lambda=0.9",
            "o-var:window=8,grid=10,lambda=0.9,adapt=false,gross=1.2",
            "var:lookback=8,shrink=0.05",
            "ledoit-wolf:window=8")) {
      add(strategy, PLAIN, "37 70", 26);
    }
    // The members pass 64 after the save, where the recursion changes its layout.
    String growing = "41 66 join=5@26 join=6@26 join=7@26";
    add("r-ewrls:window=6,rank=auto,scale-window=4,lambda=0.95", PLAIN + CHANGING, growing, 26);
  }

  private void options() {
    for (String options :
        List.of(
            "delay=3 cost-bps=20",
            "delay=9 rebalance=3 accounting=constant",
            "band=0.3 cost-bps=10",
            "target-volatility=0.08 max-gross=2 cash-rate=0.04 borrow-bps=80",
            "long-only=true max-weight=0.4",
            "log-signal=true")) {
      for (String strategy :
          List.of("o-var:window=12,grid=10", "r-ewrls:window=12,rank=2,scale-window=6", "olmar")) {
        add(strategy, PLAIN + " " + options, "45 4", 30);
      }
      add("r-ewrls:lambda=0.8|0.95,rank=2|3,window=8", WALK + " " + options, "42 4", 23);
      add("var:shrink=0.001|0.1,lookback=6|12", WALK + " " + options, "42 4", 23);
    }
    String all = " delay=3 band=0.1 target-volatility=0.1 cash-rate=0.02 cost-bps=5" + CHANGING;
    add("var:lookback=12,shrink=0.01", PLAIN + all, "49 7" + CHURN, 30);
    add("olmar:window=3|6,epsilon=1.01|10", WALK + all, "49 7" + CHURN, 30);
  }

  /** Ruined or failed, before the save and after it. */
  private void closed() {
    add("olmar", PLAIN + " cost-bps=9000", "42 4", 21, 36);
    add("var:lookback=12", PLAIN, "42 4 spike=1@25:1e200", 23, 30);
    add("r-ewrls:window=12,rank=2", PLAIN, "42 4 spike=1@25:1e200", 30);
    add("olmar:window=3|5", WALK + " cost-bps=9000", "42 4", 30);
    add("var:lookback=6|12", WALK, "42 4 spike=1@25:1e200", 30);
    // The spike ruins the points that are short of it, which are then out of the running.
    add("m-var:lookback=6|10,shrink=0.001|0.1|100", WALK, "50 4 spike=1@21:9", 30);
    add("r-ewrls:lambda=0.7|0.9|1,rank=2|3,window=6", WALK, "50 4 spike=1@21:4", 30);
  }

  private void grids() {
    for (String grid : GRIDS) {
      add(grid, WALK, "30 4", 7);
      add(grid, WALK, "60 4", 24);
      add(grid, "training=12 rebalance=3 walk-forward=9" + CHANGING, "58 7" + CHURN, 31);
    }
    add("naive", WALK, "30 4", 19);
    add("buy-and-hold", WALK, "30 4", 19);
  }

  /**
   * Eight values of lambda share a slot, so 9 and 17 leave one over, and 11 leaves three. At rank 1
   * all lambdas tie but for rounding; twins leave three factors, which keeps auto away from it.
   */
  private void lambdas() {
    String rest = ",scale-window=4";
    add("r-ewrls:lambda=0.6..1/9,rank=2|3,window=6|9" + rest, WALK, "80 4", 23);
    String twins = "60 6 twin=1 twin=2 twin=3";
    add("r-ewrls:lambda=0.6..1/9,rank=2|auto,window=10" + rest, LONG_WALK, twins, 23);
    add("r-ewrls:window=5|9,lambda=0.6..1/11,rank=2|3" + rest, WALK, "80 4", 24);
    add("r-ewrls:window=8,rank=2,lambda=0.5..1/17" + rest, WALK + CHANGING, "70 7" + CHURN, 30);
    add(
        "r-ewrls:nu=0.5|0.99,loss=logcosh|huber,lambda=0.8|0.95,variant=stable|published,"
            + "rank=2|3,window=8,scale-window=3|6",
        WALK,
        "90 4",
        23);
    add("r-ewrls:normalise=gross|budget,lambda=0.7..1/8,rank=2,window=8" + rest, WALK, "60 4", 23);
    add("r-ewrls:rank=2,lambda=0.9|0.99,window=4|6" + rest, WALK, "40 70", 19);
    add("r-ewrls:rank=3,lambda=0.9|0.95|0.99,window=6" + rest, WALK, "36 25", 19);
  }

  /**
   * Grids that 0.1.0 cuts into several shards. The cut depends on the instruments listed, but the
   * size of the state on those quoted, so most are never quoted.
   */
  private void shards() {
    String walk = "training=12 rebalance=1 walk-forward=7" + CHANGING;
    String sparse = "80 60 quoted-every=15";
    String changing = "80 64 quoted-every=13 join=13@21 leave=39@40";
    add(
        "r-ewrls:rank=auto|2,window=10,lambda=0.84..1/9,nu=0.8..0.99/5,loss=logcosh|huber,"
            + "scale-window=4",
        LONG_WALK,
        "76 60 twin=10 twin=20 twin=30 quoted-every=10",
        23);
    add(
        "r-ewrls:window=9|5,rank=3|2,lambda=0.6..1/9,nu=0.5..0.99/9,scale-window=4",
        walk,
        "130 60 quoted-every=15",
        23);
    add(
        "r-ewrls:nu=0.5|0.8|0.9|0.99,scale-window=3|6,lambda=0.6..1/11,rank=3|2,window=7",
        walk,
        changing,
        23);
    add(
        "r-ewrls:loss=logcosh|huber,rank=3|2,lambda=0.9|0.97,nu=0.3|0.8|0.9|0.99|1,"
            + "variant=published|stable,scale-window=3|5,window=6",
        walk,
        "60 60 quoted-every=15",
        17);
    // Above 64 instruments a slot has one lane.
    add(
        "r-ewrls:rank=3|2,lambda=0.7..1/9,nu=0.5|0.99,window=5|8,scale-window=4",
        walk,
        "80 200 quoted-every=50",
        23);
    add("olmar:window=2..9,epsilon=1.001..1.02/10", walk, changing, 23);
    add("olmar:alpha=0.1..0.9/8,epsilon=1.001..1.02/5,average=exponential", walk, sparse, 23);
    add("pamr:variant=1|2,epsilon=0.99..1.005/5,c=2|10|40|150", walk, sparse, 23);
    add("var:lookback=5..10,shrink=0.001..0.3/7", walk, sparse, 23);
    add("o-var:lambda=0.5..0.95/5,window=3|6,adapt=true|false,grid=3|8", walk, sparse, 23);
    // With this many listed, four slots make a shard.
    String huge = "44 520 quoted-every=130";
    for (String grid :
        List.of(
            "m-var:lookback=6|9|12,shrink=5|20|100",
            "eg:eta=0.05..20/10",
            "ons:beta=0.3|1,delta=0.125|0.6,eta=0|0.2",
            "cwmr:phi=0.1|1|2,epsilon=0.5|0.995|1.01",
            "anticor:window=3|4|6,mix=true|false",
            "ledoit-wolf:window=5..10",
            "risk-parity:window=8..13",
            "hrp:window=5..10")) {
      add(grid, WALK, huge, 19);
    }
    add("olmar:window=2..7,epsilon=1.001..1.03/6", WALK, "50 60", 19);
  }
}
