package io.streamfolio.operators.state;

import io.streamfolio.accounting.Row;
import io.streamfolio.operators.StateCodec;
import io.streamfolio.sweep.run.Ballot;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * The best candidates of some shards, for the decisions in one batch. It is never changed.
 *
 * @param rows the batch's rows, if the first shard is among those
 */
public record Vote(long lastRow, int shards, List<Row> rows, Ballot ballot) {
  public static final TypeInformation<Vote> TYPE = new Format().typeInformation();

  public Vote and(Vote other) {
    Ballot merged = new Ballot();
    merged.merge(ballot);
    merged.merge(other.ballot);
    return new Vote(lastRow, shards + other.shards, rows.isEmpty() ? other.rows : rows, merged);
  }

  /** How a vote is written. */
  public static final class Format implements StateCodec<Vote> {
    private static final long serialVersionUID = 1;

    @Override
    public String id() {
      return "vote";
    }

    @Override
    public Class<Vote> type() {
      return Vote.class;
    }

    @Override
    public void write(Vote vote, DataOutput out) throws IOException {
      out.writeLong(vote.lastRow);
      out.writeInt(vote.shards);
      Row.write(vote.rows, out);
      vote.ballot.write(out);
    }

    @Override
    public Vote read(DataInput in, int version) throws IOException {
      Vote vote = new Vote(in.readLong(), in.readInt(), Row.readAll(in), new Ballot());
      vote.ballot.read(in);
      return vote;
    }
  }
}
