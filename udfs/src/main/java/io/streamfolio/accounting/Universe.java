package io.streamfolio.accounting;

import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.market.Membership;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** The market's {@link Membership} under a portfolio's terms. */
public final class Universe {
  private final Membership<Row> membership;

  public Universe(int instruments, Terms terms) {
    membership =
        new Membership<>(
            instruments,
            terms.values() == Values.PRICES,
            terms.values()::toReturn,
            terms.get(OptionKey.MIN_HISTORY),
            terms.get(OptionKey.STALE_AFTER),
            (number, time, returns, members, investable, change) ->
                new Row(
                    number,
                    time,
                    returns,
                    members,
                    investable,
                    change == null
                        ? null
                        : new UniverseChange(change.origins(), change.histories())));
  }

  /** See {@link Membership#accept}. */
  public List<Row> accept(long time, double[] bar) {
    return membership.accept(time, bar);
  }

  public void write(DataOutput out) throws IOException {
    membership.write(out);
  }

  public void read(DataInput in) throws IOException {
    membership.read(in);
  }
}
