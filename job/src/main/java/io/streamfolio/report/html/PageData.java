package io.streamfolio.report.html;


import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Collection;
import java.util.HexFormat;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * Writes the members of a JSON object that is safe inside a script element. Columns of numbers go
 * as the Base64 of their bytes, which is shorter than decimals and far quicker to write and read.
 */
final class PageData {
  private final StringBuilder text = new StringBuilder();

  private PageData() {}

  static String of(Consumer<PageData> members) {
    PageData json = new PageData();
    json.object(members);
    return json.text.toString();
  }

  PageData put(String name, String value) {
    name(name).string(value);
    return this;
  }

  PageData put(String name, boolean value) {
    name(name).text.append(value);
    return this;
  }

  /** What is not finite becomes null. */
  PageData put(String name, double value) {
    name(name).text.append(Double.isFinite(value) ? Double.toString(value) : "null");
    return this;
  }

  PageData object(String name, Consumer<PageData> members) {
    name(name).object(members);
    return this;
  }

  PageData strings(String name, Collection<String> values) {
    return array(name, values, this::string);
  }

  <T> PageData objects(String name, Collection<T> items, BiConsumer<T, PageData> members) {
    return array(name, items, item -> object(json -> members.accept(item, json)));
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
    name(name).text.append("{\"$type\":\"").append(type).append("\",\"bytes\":\"");
    text.append(Base64.getEncoder().encodeToString(littleEndian.array())).append("\"}");
    return this;
  }

  private <T> PageData array(String name, Collection<T> items, Consumer<T> write) {
    name(name).text.append('[');
    for (T item : items) {
      separate();
      write.accept(item);
    }
    text.append(']');
    return this;
  }

  private void object(Consumer<PageData> members) {
    text.append('{');
    members.accept(this);
    text.append('}');
  }

  private PageData name(String name) {
    separate();
    string(name);
    text.append(':');
    return this;
  }

  private void separate() {
    char last = text.charAt(text.length() - 1);
    if (last != '{' && last != '[') {
      text.append(',');
    }
  }

  private void string(String value) {
    text.append('"');
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c < ' ' || c > '~' || c == '"' || c == '\\' || c == '<' || c == '>') {
        text.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        text.append(c);
      }
    }
    text.append('"');
  }
}
