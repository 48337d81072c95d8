package io.streamfolio.allocators.blend;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Limits;
import io.streamfolio.allocators.ReturnsSignal;
import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.benchmark.Naive;
import io.streamfolio.allocators.online.MovingAverageReversion;
import io.streamfolio.allocators.pattern.Momentum;
import io.streamfolio.allocators.rewrls.REwrls;
import io.streamfolio.allocators.risk.InverseVolatility;
import io.streamfolio.allocators.risk.LedoitWolf;
import io.streamfolio.allocators.risk.MaxDiversification;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Simplex;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A blend of a few allocators, with nothing to tune. Each has a share in proportion to its prior,
 * times exp(2t) for the t-statistic of its record after costs, over the risk of its target.
 */
public final class Auto implements Rule<double[]> {
  /** A member, and its share of the risk while there is no evidence. */
  private record Member(Spec spec, double prior) {}

  /** Four that forecast no return; then trends, trends against the market, and reversion. */
  private static final List<Member> MEMBERS =
      List.of(
          new Member(Spec.of(Naive.TYPE), 0.25),
          new Member(Spec.of(InverseVolatility.TYPE), 0.25),
          new Member(Spec.of(LedoitWolf.TYPE), 0.25),
          new Member(Spec.of(MaxDiversification.TYPE), 0.25),
          new Member(Spec.of(Momentum.TYPE), 0.05),
          new Member(Spec.of(REwrls.TYPE).with("lambda", "0.99"), 0.02),
          new Member(
              Spec.of(MovingAverageReversion.TYPE).with("window", "60").with("epsilon", "1.05"),
              0.05));

  private static final ReturnsSignal.Reader DESIGN =
      new ReturnsSignal.Reader() {
        @Override
        public Rule<double[]> rule(List<Spec> specs, int[] views, Setting setting) {
          return new Auto(setting);
        }

        @Override
        public int lanes(Setting setting) {
          return 1;
        }

        @Override
        public boolean optimises(Setting setting) {
          return true;
        }

        @Override
        public double laneBytes(Spec spec, Setting setting) {
          return 8.0 * setting.listed() * (2000 + 20.0 * setting.listed());
        }
      };

  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "auto",
          "A blend of sober allocators, which turns to bolder ones only on strong evidence",
          grid -> DESIGN);

  private static final double EAGERNESS = 2;

  /** A shorter record counts for less, since no believable edge shows that soon. */
  private static final double TELLING_ROWS = 500;

  /** A row's weight in a record falls by e in 2,500 rows. */
  private static final double DECAY = 1 - 1 / 2500.0;

  private static final int RISK_ROWS = 250;

  /** With fewer rows, no risk is measured and no member trades on paper. */
  private static final int FIRST_ROWS = 20;

  /**
   * No target counts as safer than this share of the riskiest, since a hedge that looks perfect is
   * not.
   */
  private static final double LEAST_RISK = 0.02;

  private final Setting setting;
  private final List<Expert> experts;
  private final double[] shares = new double[MEMBERS.size()];
  private RowWindow recent;
  private long rows;

  private Auto(Setting setting) {
    this.setting = setting;
    // The members only propose, and the portfolio's mandate applies to the mixture.
    Setting own =
        new Setting(
            setting.instruments(),
            setting.listed(),
            setting.training(),
            setting.rebalance(),
            setting.logSignal(),
            Limits.NONE);
    experts =
        MEMBERS.stream()
            .map(member -> new Expert(member.spec.create(own), setting.instruments()))
            .toList();
    recent = new RowWindow(RISK_ROWS, setting.instruments());
  }

  /**
   * In training the members trade on the portfolio's schedule, so that it starts with their record.
   */
  @Override
  public void observe(double[] returns) {
    experts.forEach(expert -> expert.observe(returns, DECAY));
    recent.add(returns);
    rows++;
    if (rows >= FIRST_ROWS
        && rows < setting.training()
        && (setting.training() - rows) % setting.rebalance() == 0) {
      experts.forEach(expert -> expert.trade(setting));
    }
  }

  @Override
  public void target(double[] returns, Lanes weights) {
    double[][] targets =
        experts.stream().map(expert -> expert.trade(setting)).toArray(double[][]::new);
    double[] risks = Arrays.stream(targets).mapToDouble(this::risk).toArray();
    double riskiest = Arrays.stream(risks).max().orElseThrow();
    boolean measured =
        recent.size() >= FIRST_ROWS && riskiest > Simplex.NO_MOVEMENT && Double.isFinite(riskiest);
    double best = experts.stream().mapToDouble(Expert::evidence).max().orElseThrow();
    double eagerness = EAGERNESS * Math.sqrt(Math.min(1, (double) rows / TELLING_ROWS));
    for (int k = 0; k < shares.length; k++) {
      double belief =
          MEMBERS.get(k).prior * StrictMath.exp(eagerness * (experts.get(k).evidence() - best));
      boolean idle = Arrays.stream(targets[k]).allMatch(weight -> weight == 0);
      shares[k] = idle ? 0 : belief / (measured ? Math.max(risks[k], LEAST_RISK * riskiest) : 1);
    }
    Simplex.normalise(shares);
    double[] mixture = new double[weights.length()];
    for (int k = 0; k < shares.length; k++) {
      for (int j = 0; j < mixture.length; j++) {
        mixture[j] += shares[k] * targets[k][j];
      }
    }
    weights.set(0, mixture);
  }

  private double risk(double[] target) {
    double squares = 0;
    for (int age = 0; age < recent.size(); age++) {
      double value = Simplex.dot(target, recent.row(age));
      squares += value * value;
    }
    return Math.sqrt(squares);
  }

  @Override
  public Map<String, Double> diagnostics(int lane) {
    Map<String, Double> mixture = new TreeMap<>();
    for (int k = 0; k < shares.length; k++) {
      mixture.put("share:" + MEMBERS.get(k).spec.type().name(), shares[k]);
    }
    return mixture;
  }

  @Override
  public Rule<double[]> follow(UniverseChange change) {
    experts.forEach(expert -> expert.follow(change));
    recent = recent.follow(change, false);
    return this;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeLong(rows);
    recent.write(out);
    for (Expert expert : experts) {
      expert.write(out);
    }
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    rows = in.readLong();
    recent.read(in);
    for (Expert expert : experts) {
      expert.read(in);
    }
  }
}
