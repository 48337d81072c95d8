package io.streamfolio.operators;

import io.streamfolio.accounting.Learner;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Universe;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Spec;
import io.streamfolio.market.MarketRules;
import io.streamfolio.sweep.plan.Footprint;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.walkforward.WalkForward;
import io.streamfolio.trading.Particulars;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Everything that decides what a portfolio does with its bars.
 *
 * @param strategy a SPEC, or a GRID if the terms walk forward
 * @param market is not stored with the rest
 */
public record Definition(String name, MarketRules market, String strategy, Terms terms)
    implements Serializable {

  /** State holds nothing that depends on these, so they may change at a restart. */
  private static final Set<String> CHANGEABLE =
      Set.of(
          OptionKey.STALE_AFTER.key(),
          OptionKey.FREEZE_AFTER.key(),
          OptionKey.MAX_JUMP.key(),
          OptionKey.CAGR_BY.key());

  /** Stands among the stored options if particulars follow them. */
  private static final String PARTICULARS = "+particulars";

  public Definition {
    if (terms.particulars().followsTargets()) {
      terms = terms.servingOnly(Grid.parse(strategy).type());
    }
  }

  /** A portfolio on a plain table. */
  public Definition(String name, List<String> instruments, String strategy, Terms terms) {
    this(name, Universe.table(instruments, terms), strategy, terms);
  }

  public List<String> instruments() {
    return market.traded();
  }

  /**
   * A strategy in its one spelling.
   *
   * @throws io.streamfolio.BadInputException if it is no strategy for these terms
   */
  public static String canonical(String strategy, Terms terms) {
    return terms.walksForward() ? Grid.parse(strategy).toString() : Spec.parse(strategy).toString();
  }

  /** Whether the strategy needs the future, and so cannot run live. */
  public boolean isHindsight() {
    return Grid.parse(strategy).usesHindsight();
  }

  /**
   * Tries the strategy against the terms, so that a job does not start only to fail.
   *
   * @throws io.streamfolio.BadInputException if they do not suit each other
   */
  public void check() {
    ParameterSpace space = sweep(canonical(strategy, terms)).space();
    space.check();
    if (terms.walksForward()) {
      Footprint.require(Plan.of(space, 1), Runtime.getRuntime().maxMemory());
    }
  }

  private Sweep sweep(String grid) {
    return new Sweep(List.of(grid), terms, Map.of(), instruments().size(), Sweep.ENDLESS);
  }

  public Policy newPolicy() {
    return terms.walksForward()
        ? new WalkForward(sweep(strategy))
        : new Learner(Spec.parse(strategy), terms);
  }

  /** What differs from a former definition, in words; empty if its state can be carried on. */
  public List<String> changesFrom(Definition former) {
    List<String> changes = new ArrayList<>();
    if (!instruments().equals(former.instruments())) {
      changes.add("instruments were " + former.instruments());
    }
    if (!Grid.parse(strategy).equals(Grid.parse(former.strategy))) {
      changes.add("strategy was " + former.strategy);
    }
    changes.addAll(particulars().changesFrom(former.particulars()));
    Map<String, String> now = terms.toMap();
    former
        .terms
        .toMap()
        .forEach(
            (key, value) -> {
              if (!value.equals(now.get(key)) && !CHANGEABLE.contains(key)) {
                changes.add(key + " was " + value);
              }
            });
    return changes;
  }

  /**
   * Whether what was learnt under a former definition is of no use under this one, whatever the
   * bars.
   */
  public boolean retrainsAfter(Definition former) {
    Stream<OptionKey<?>> learnt =
        Stream.of(OptionKey.LOG_SIGNAL, OptionKey.WALK_FORWARD, OptionKey.ACCOUNTING);
    // A walk forward keeps its record by periods.
    return !Grid.parse(strategy).equals(Grid.parse(former.strategy))
        || Stream.concat(
                learnt,
                Stream.<OptionKey<?>>of(OptionKey.REBALANCE).filter(option -> terms.walksForward()))
            .anyMatch(option -> !terms.text(option).equals(former.terms.text(option)));
  }

  /** Those that make a difference. */
  private Particulars particulars() {
    return terms.isDealt()
            || Metrics.Extra.of(List.of(terms)).size() > 0
            || terms.particulars().followsTargets()
        ? terms.particulars()
        : Particulars.NONE;
  }

  /** Options are written by name, so that a later release can add some. */
  public void write(DataOutput out) throws IOException {
    out.writeUTF(name);
    out.writeInt(instruments().size());
    for (String instrument : instruments()) {
      out.writeUTF(instrument);
    }
    out.writeUTF(strategy);
    Map<String, String> options = terms.toMap();
    boolean particular = !particulars().equals(Particulars.NONE);
    if (particular) {
      options.put(PARTICULARS, "");
    }
    out.writeInt(options.size());
    for (Map.Entry<String, String> option : options.entrySet()) {
      out.writeUTF(option.getKey());
      out.writeUTF(option.getValue());
    }
    if (particular) {
      particulars().write(out);
    }
  }

  public static Definition read(DataInput in) throws IOException {
    String name = in.readUTF();
    List<String> instruments = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      instruments.add(in.readUTF());
    }
    String strategy = in.readUTF();
    Map<String, String> options = new HashMap<>(OptionKey.AS_IN_FIRST_RELEASE);
    for (int left = in.readInt(); left > 0; left--) {
      options.put(in.readUTF(), in.readUTF());
    }
    Particulars particulars =
        options.remove(PARTICULARS) == null ? Particulars.NONE : Particulars.read(in);
    return new Definition(name, instruments, strategy, Terms.of(options).with(particulars));
  }
}
