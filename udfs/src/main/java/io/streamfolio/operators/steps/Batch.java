package io.streamfolio.operators.steps;

import io.streamfolio.accounting.Row;
import io.streamfolio.operators.Codec;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * Consecutive rows for one shard of a sweep. A record for each row would cost more than its work.
 */
public record Batch(String shard, List<Row> rows) {
  public static final TypeInformation<Batch> TYPE =
      Codec.of(Batch.class, Batch::write, in -> new Batch(in.readUTF(), Row.readAll(in)))
          .typeInformation();

  long lastRow() {
    return rows.get(rows.size() - 1).number();
  }

  private void write(DataOutput out) throws IOException {
    out.writeUTF(shard);
    Row.write(rows, out);
  }
}
