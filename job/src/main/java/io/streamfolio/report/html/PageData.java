package io.streamfolio.report.html;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the members of a JSON object that is safe inside a script element. Columns of numbers go
 * as the Base64 of their bytes, which is shorter than decimals and far quicker to write and read.
 */
final class PageData {
  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .disable(JsonWriteFeature.WRITE_HEX_UPPER_CASE)
          .characterEscapes(new ScriptEscapes())
          .build();

  private interface Step {
    void run() throws IOException;
  }

  private final JsonGenerator json;

  private PageData(JsonGenerator json) {
    this.json = json;
  }

  static String of(Consumer<PageData> members) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      new PageData(json).object(members);
    }
    return text.toString();
  }

  PageData put(String name, String value) {
    return write(() -> json.writeStringField(name, value));
  }

  PageData put(String name, boolean value) {
    return write(() -> json.writeBooleanField(name, value));
  }

  /** What is not finite becomes null. */
  PageData put(String name, double value) {
    return write(
        Double.isFinite(value)
            ? () -> json.writeNumberField(name, value)
            : () -> json.writeNullField(name));
  }

  PageData object(String name, Consumer<PageData> members) {
    return write(() -> json.writeFieldName(name)).object(members);
  }

  private PageData object(Consumer<PageData> members) {
    members.accept(write(json::writeStartObject));
    return write(json::writeEndObject);
  }

  PageData strings(String name, Collection<String> values) {
    return write(() -> json.writeFieldName(name))
        .write(() -> json.writeArray(values.toArray(String[]::new), 0, values.size()));
  }

  <T> PageData objects(String name, Collection<T> items, BiConsumer<T, PageData> members) {
    write(() -> json.writeArrayFieldStart(name));
    items.forEach(item -> object(data -> members.accept(item, data)));
    return write(json::writeEndArray);
  }

  /** Seven digits: plenty for a chart or a table. */
  PageData floats(String name, int count, IntToDoubleFunction value) {
    return words(name, "Float32", count, i -> Float.floatToIntBits((float) value.applyAsDouble(i)));
  }

  PageData ints(String name, int count, IntUnaryOperator value) {
    return words(name, "Int32", count, value);
  }

  PageData doubles(String name, int count, IntToDoubleFunction value) {
    ByteBuffer bytes = ByteBuffer.allocate(count * Long.BYTES);
    for (int i = 0; i < count; i++) {
      bytes.putLong(Long.reverseBytes(Double.doubleToLongBits(value.applyAsDouble(i))));
    }
    return column(name, "Float64", bytes);
  }

  private PageData words(String name, String type, int count, IntUnaryOperator value) {
    ByteBuffer bytes = ByteBuffer.allocate(count * Integer.BYTES);
    for (int i = 0; i < count; i++) {
      bytes.putInt(Integer.reverseBytes(value.applyAsInt(i)));
    }
    return column(name, type, bytes);
  }

  @SuppressWarnings("ByteBufferBackingArray") // The buffer was allocated here, and is full.
  private PageData column(String name, String type, ByteBuffer littleEndian) {
    return object(
        name,
        column ->
            column
                .put("$type", type)
                .write(() -> json.writeBinaryField("bytes", littleEndian.array())));
  }

  private PageData write(Step step) {
    try {
      step.run();
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Escapes what could end a script element too, and all by number. */
  private static final class ScriptEscapes extends CharacterEscapes {
    private static final long serialVersionUID = 1;

    @Override
    public int[] getEscapeCodesForAscii() {
      return IntStream.range(0, 128)
          .map(c -> c < ' ' || c > '~' || "\"\\<>".indexOf(c) >= 0 ? ESCAPE_STANDARD : ESCAPE_NONE)
          .toArray();
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int character) {
      return null;
    }
  }
}
