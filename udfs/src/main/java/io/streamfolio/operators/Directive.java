package io.streamfolio.operators;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What a desk tells one live portfolio. It travels in an empty bar of its own, and so takes effect
 * between the same two bars after every restore.
 *
 * @param serial orders those of one time
 * @param text a definition's source, or the instrument that halts or resumes; empty for them all
 * @param names the columns of the portfolio's bars from here on, or the instruments that are held
 * @param numbers the shares of those, and then the cash
 */
@SuppressWarnings("ArrayRecordComponent")
public record Directive(
    Kind kind, long time, long serial, String text, List<String> names, double[] numbers) {
  /** State stores the name. */
  public enum Kind {
    /** Another definition, with what has been learnt. */
    DEFINE,
    /** Another definition, which trains afresh. */
    RETRAIN,
    /** It takes no bars until it is defined again. */
    STOP,
    /** It stops, and its state is dropped. */
    RETIRE,
    POSITIONS,
    HALT,
    RESUME
  }

  public static Directive of(Kind kind, long time, String text, List<String> names) {
    return new Directive(kind, time, 0, text, names, new double[0]);
  }

  public Directive at(long otherTime, long number) {
    return new Directive(kind, otherTime, number, text, names, numbers);
  }

  public static void write(List<Directive> directives, DataOutput out) throws IOException {
    out.writeInt(directives.size());
    for (Directive each : directives) {
      out.writeUTF(each.kind.name());
      out.writeLong(each.time);
      out.writeLong(each.serial);
      ArrayIo.writeText(out, each.text);
      ArrayIo.writeTexts(out, each.names);
      ArrayIo.writeSized(out, each.numbers);
    }
  }

  public static List<Directive> readAll(DataInput in) throws IOException {
    List<Directive> directives = new ArrayList<>(0);
    for (int left = in.readInt(); left > 0; left--) {
      directives.add(
          new Directive(
              Kind.valueOf(in.readUTF()),
              in.readLong(),
              in.readLong(),
              ArrayIo.readText(in),
              ArrayIo.readTexts(in),
              ArrayIo.readSized(in)));
    }
    return directives;
  }
}
