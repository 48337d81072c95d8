package io.streamfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatePartTest {
  private static DataInput written(StatePart.Writer content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    content.write(new DataOutputStream(bytes));
    return new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()));
  }

  private static DataInput ledgerOfVersionTwo() throws IOException {
    return written(out -> new StatePart("ledger", 2).write(out, inner -> inner.writeLong(7)));
  }

  @Test
  void aLaterReaderLearnsTheVersionThatWasWritten() throws IOException {
    List<Number> read = new ArrayList<>();
    new StatePart("ledger", 5)
        .read(ledgerOfVersionTwo(), (in, version) -> read.addAll(List.of(version, in.readLong())));
    assertThat(read).containsExactly(2, 7L);
  }

  @Test
  void anUnlabelledPartIsReadWholeAndNoFurther() throws IOException {
    DataInput stored =
        written(
            out -> {
              out.writeInt(3);
              out.writeInt(4);
            });
    List<Integer> read = new ArrayList<>();
    new StatePart("ledger", 1)
        .read(stored, (in, version) -> read.addAll(List.of(version, in.readInt())));
    assertThat(read).containsExactly(StatePart.UNLABELLED, 3);
    assertThat(stored.readInt()).isEqualTo(4);
  }

  @Test
  void aNewerVersionIsRefusedWithTheRemedy() {
    assertThatThrownBy(() -> new StatePart("ledger", 1).read(ledgerOfVersionTwo(), (in, v) -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("ledger version 2", "reads up to 1", "run that release");
  }

  @Test
  void anotherPartIsNeverReadInItsPlace() {
    assertThatThrownBy(() -> new StatePart("risk", 2).read(ledgerOfVersionTwo(), (in, v) -> {}))
        .hasMessage("the state has 'ledger' where 'risk' belongs");
  }

  @Test
  void aReaderThatStopsShortIsCaught() {
    assertThatThrownBy(
            () -> new StatePart("ledger", 2).read(ledgerOfVersionTwo(), (in, v) -> in.readInt()))
        .hasMessage("'ledger' read other state than it wrote");
  }
}
