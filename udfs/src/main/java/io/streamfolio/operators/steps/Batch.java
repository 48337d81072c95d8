package io.streamfolio.operators.steps;

import io.streamfolio.accounting.Row;
import io.streamfolio.operators.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * Consecutive rows for one shard of a sweep. A record for each row would cost more than its work.
 */
public record Batch(String shard, List<Row> rows) {
  public static final TypeInformation<Batch> TYPE = new Format().typeInformation();

  long lastRow() {
    return rows.get(rows.size() - 1).number();
  }

  /** How a batch is written. */
  public static final class Format implements Codec<Batch> {
    private static final long serialVersionUID = 1;

    @Override
    public Class<Batch> type() {
      return Batch.class;
    }

    @Override
    public boolean isMutable() {
      return false;
    }

    @Override
    public void write(Batch batch, DataOutput out) throws IOException {
      out.writeUTF(batch.shard);
      Row.write(batch.rows, out);
    }

    @Override
    public Batch read(DataInput in, int version) throws IOException {
      return new Batch(in.readUTF(), Row.readAll(in));
    }
  }
}
