package io.streamfolio.input.file;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.option.Findings;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The records of JSON lines, or of an array that may stand in an object, below a row of their keys.
 * A record is an object, whose own objects give keys such as {@code quote.close}, or an array.
 */
final class JsonRows implements Rows {
  private static final Pattern START =
      Pattern.compile(
          "(?s)[\\s\\x00\\xef\\xbb\\xbf\\xfe\\xff]*(\\[[\\s\\x00]*[\\[{\\]]|\\{[\\s\\x00]*[\"}]).*");

  static final FileFormat FORMAT =
      new FileFormat(
          "record",
          List.of(".json", ".jsonl", ".ndjson"),
          start -> START.matcher(start).matches(),
          false,
          (source, options, findings) -> sheets(source, Encodings.of(source, options, findings)));

  private static final int DEEPEST = 32;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(DEEPEST)
                  .maxStringLength(Bounds.LINE_CHARACTERS)
                  .build())
          .build();

  private final Source source;
  private final JsonParser json;

  /** The cell of each key, which a first pass fills in. */
  private final Map<String, Integer> keys;

  /**
   * The path of the array of records in the file's one object; empty if there is no such object.
   */
  private final String holder;

  private final Cells cells = new Cells();
  private final List<String> texts = new ArrayList<>();
  private final BitSet numbers = new BitSet();
  private boolean named;
  private boolean inArray;
  private long line = -1;

  private JsonRows(
      Source source, Charset charset, Map<String, Integer> keys, String holder, boolean named) {
    this.source = source;
    this.keys = keys;
    this.holder = holder;
    this.named = named;
    try {
      json = JSON.createParser(Encodings.open(source, charset));
    } catch (IOException e) {
      throw Source.unreadable(source.name(), e);
    }
  }

  private static List<Sheet> sheets(Source source, Charset charset) {
    Map<String, Integer> keys = new LinkedHashMap<>();
    String holder;
    try (JsonRows probe = new JsonRows(source, charset, keys, "", false)) {
      holder = probe.findHolder();
    }
    // A record may leave keys out, so only the whole file shows them all.
    try (JsonRows all = new JsonRows(source, charset, keys, holder, false)) {
      all.line = 0;
      while (all.readRecord()) {
        all.line++;
      }
      boolean named = all.named;
      return all.line == 0
          ? List.of()
          : List.of(Sheet.of(source, () -> new JsonRows(source, charset, keys, holder, named)));
    }
  }

  private String findHolder() {
    try {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        return "";
      }
      Set<String> arrays = new LinkedHashSet<>();
      boolean labelsApart = false;
      for (JsonToken before = null; !json.getParsingContext().inRoot(); ) {
        JsonToken token = json.nextToken();
        if (before == JsonToken.START_ARRAY && token.isStructStart()) {
          JsonStreamContext array = json.getParsingContext().getParent();
          arrays.add(array.getParent().pathAsPointer().toString());
          while (json.getParsingContext() != array.getParent()) {
            json.nextToken();
          }
        }
        before = json.currentToken();
        labelsApart |=
            before == JsonToken.FIELD_NAME && json.getText().matches("index|columns|column_names");
      }
      if (json.nextToken() != null) {
        return "";
      } else if (arrays.equals(Set.of("/schema/fields", "/data"))) {
        return "/data";
      } else if (arrays.size() != 1 || labelsApart) {
        throw new BadInputException(
            "%s is one JSON object with %s. Save the data as one array of records, as pandas does with orient='records'."
                .formatted(
                    source.name(),
                    arrays.isEmpty()
                        ? "no array of records"
                        : labelsApart
                            ? "labels apart from its rows"
                            : "several arrays of records"));
      }
      return arrays.iterator().next();
    } catch (IOException e) {
      throw refusal(e);
    }
  }

  @Override
  public @Nullable Cells next() {
    line += line < 0 && !named ? 2 : 1;
    cells.begin(line);
    if (line == 0) {
      keys.keySet().forEach(key -> cells.add(key, false));
      return cells;
    } else if (!readRecord()) {
      return null;
    }
    for (int cell = 0; cell < keys.size(); cell++) {
      cells.add(cell < texts.size() ? texts.get(cell) : "", numbers.get(cell));
    }
    return cells;
  }

  private boolean readRecord() {
    try {
      JsonToken token = advance();
      if (token == null) {
        return false;
      }
      texts.clear();
      numbers.clear();
      if (token == JsonToken.START_OBJECT) {
        named = true;
        readObject("");
      } else if (token == JsonToken.START_ARRAY) {
        for (int cell = 0; json.nextToken() != JsonToken.END_ARRAY; cell++) {
          readValue("column " + (cell + 1));
        }
      } else {
        throw new JsonParseException(json, "a record must be an object or an array");
      }
      return true;
    } catch (IOException e) {
      throw refusal(e);
    }
  }

  /** To the next record's first token; null at the end. */
  private @Nullable JsonToken advance() throws IOException {
    for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
      if (inArray) {
        inArray = token != JsonToken.END_ARRAY;
        if (inArray) {
          return token;
        }
      } else if (token == JsonToken.START_ARRAY) {
        inArray = json.getParsingContext().getParent().pathAsPointer().toString().equals(holder);
      } else if (holder.isEmpty()) {
        return token;
      }
    }
    return null;
  }

  private void readObject(String prefix) throws IOException {
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      json.nextToken();
      readValue(prefix.isEmpty() ? key : prefix + key);
    }
  }

  private void readValue(String key) throws IOException {
    JsonToken token = json.currentToken();
    if (token == JsonToken.START_OBJECT) {
      readObject(key + ".");
    } else if (token == JsonToken.START_ARRAY) {
      json.skipChildren();
    } else {
      int cell = keys.computeIfAbsent(key, first -> keys.size());
      if (cell >= Bounds.LINE_CELLS || key.length() > Bounds.NAME_CHARACTERS) {
        throw new JsonParseException(
            json, "beyond the limit of " + Bounds.LINE_CELLS + " keys, or of their length");
      }
      while (texts.size() <= cell) {
        texts.add("");
      }
      texts.set(cell, token == JsonToken.VALUE_NULL ? "" : json.getText());
      numbers.set(cell, token.isNumeric());
    }
  }

  private BadInputException refusal(IOException cause) {
    if (!(cause instanceof JsonProcessingException fault)) {
      return Source.unreadable(source.name(), cause);
    }
    String why =
        fault instanceof StreamConstraintsException
            ? "is beyond the limit of " + DEEPEST + " levels, or of a value's length"
            : "is damaged or cut short (" + Findings.quote(fault.getOriginalMessage()) + ")";
    return new BadInputException(
        "%s, line %d: the JSON %s. Mend it, or export it again."
            .formatted(source.name(), json.currentLocation().getLineNr(), why),
        cause);
  }

  @Override
  public void close() {
    try {
      json.close();
    } catch (IOException e) {
      throw Source.unreadable(source.name(), e);
    }
  }
}
