package io.streamfolio.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.BadInputException;
import io.streamfolio.SharedData;
import io.streamfolio.avro.Tick;
import io.streamfolio.input.parquet.ParquetWriter;
import io.streamfolio.yaml.Section;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet, JSON and xls, and what the specifications of the other containers allow. */
class FormatsTest {
  private static final String BOTH = "A,B / 2024-01-15 100 50.5 / 2024-01-16 101 51";
  private static final String CSV = "Date,A,B\n2024-01-15,100,50.5\n2024-01-16,101,51\n";

  @TempDir Path folder;

  /** Takes rows of dates, doubles and texts. */
  static byte[] parquet(List<Map<String, Object>> rows) throws IOException {
    Map<String, ParquetWriter.Column> columns = new LinkedHashMap<>();
    rows.get(0)
        .forEach(
            (name, cell) ->
                columns.put(
                    name,
                    new ParquetWriter.Column(
                        name,
                        cell instanceof LocalDate
                            ? ParquetWriter.Kind.DATE
                            : cell instanceof Double
                                ? ParquetWriter.Kind.DOUBLE
                                : ParquetWriter.Kind.TEXT)));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ParquetWriter out = new ParquetWriter(bytes, List.copyOf(columns.values()))) {
      for (Map<String, Object> row : rows) {
        for (Map.Entry<String, ParquetWriter.Column> column : columns.entrySet()) {
          Object cell = row.get(column.getKey());
          if (cell instanceof LocalDate date) {
            column.getValue().addLong(date.toEpochDay());
          } else if (cell instanceof Double number) {
            column.getValue().addDouble(number);
          } else {
            column.getValue().addText(cell.toString());
          }
        }
        out.endRow();
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] closes(double first, double second) throws IOException {
    return parquet(
        List.of(
            new TreeMap<>(Map.of("date", LocalDate.of(2024, 1, 15), "close", first)),
            new TreeMap<>(Map.of("date", LocalDate.of(2024, 1, 16), "close", second))));
  }

  private String read(byte[] content) throws IOException {
    return Reading.of(Files.write(folder.resolve("data"), content), "").table();
  }

  private void assertRefused(byte[] content, String words) {
    assertThatThrownBy(() -> read(content))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("data", words);
  }

  static List<Path> samples() throws IOException {
    try (Stream<Path> files = Files.list(SharedData.path("data/formats"))) {
      return files.sorted().toList();
    }
  }

  @Test
  void whatOtherToolsWroteHasTheReturnsOfTheCsv() throws IOException {
    Returns expected = Returns.of(SharedData.path("data/paper/ftse6-prices.csv"), "");
    assertThat(samples()).hasSizeGreaterThan(10);
    for (Path sample : samples()) {
      Returns returns = Returns.of(sample, "");
      assertThat(returns.instruments())
          .as("%s", sample)
          .containsExactlyInAnyOrderElementsOf(expected.instruments());
      double precision = sample.toString().contains("float32") ? 3e-7 : 0;
      expected
          .byInstrument()
          .forEach(
              (name, byTime) -> {
                assertThat(returns.of(name).keySet()).as("%s", sample).isEqualTo(byTime.keySet());
                byTime.forEach(
                    (time, simple) ->
                        assertThat(returns.of(name).get(time))
                            .as("%s", sample)
                            .isCloseTo(simple, within(precision)));
              });
    }
  }

  @Test
  void cutFilesAreRefusedAndDamageNeverCrashes() throws IOException {
    Random random = new Random(1);
    for (Path sample :
        samples().stream().filter(file -> file.toString().matches(".*\\.(parquet|xls)")).toList()) {
      byte[] whole = Files.readAllBytes(sample);
      for (int trial = 0; trial < 12; trial++) {
        assertRefused(
            Arrays.copyOf(
                whole, trial == 0 ? whole.length - 512 : 8 + random.nextInt(whole.length - 8)),
            "cut short");
        byte[] damaged = whole.clone();
        damaged[
                trial % 2 == 0
                    ? random.nextInt(whole.length)
                    : whole.length - 1 - random.nextInt(900)] ^=
            (byte) (1 + random.nextInt(255));
        Throwable thrown = catchThrowable(() -> read(damaged));
        assertThat(thrown)
            .as("%s", sample)
            .satisfiesAnyOf(
                t -> assertThat(t).isNull(),
                t -> assertThat(t).isInstanceOf(BadInputException.class));
      }
    }
  }

  @Test
  void parquetThatLiesIsRefused() throws IOException {
    byte[] whole = closes(100, 101);
    byte[] flipped = whole.clone();
    flipped[40] ^= 1;
    assertRefused(flipped, "checksum");

    int length = ByteBuffer.wrap(whole).order(ByteOrder.LITTLE_ENDIAN).getInt(whole.length - 8);
    int start = whole.length - 8 - length;
    for (long rows : new long[] {1, 3, 1L << 40}) {
      FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(whole, start, length));
      footer
          .setNum_rows(rows)
          .getRow_groups()
          .get(0)
          .setNum_rows(rows)
          .getColumns()
          .forEach(chunk -> chunk.getMeta_data().setNum_values(rows));
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      out.write(whole, 0, start);
      Util.writeFileMetaData(footer, out);
      out.write(
          ByteBuffer.allocate(8)
              .order(ByteOrder.LITTLE_ENDIAN)
              .putInt(out.size() - start)
              .put(whole, 0, 4)
              .array());
      assertRefused(out.toByteArray(), rows > 3 ? "beyond the limit" : "damaged");
    }
    ByteBuffer.wrap(whole)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(whole.length - 8, Integer.MAX_VALUE);
    assertRefused(whole, "longer than the file");
  }

  @Test
  void partitionsAreColumns() throws IOException {
    Files.write(
        Files.createDirectories(folder.resolve("year=2024/symbol=A")).resolve("part-0.parquet"),
        closes(100, 101));
    Files.write(
        Files.createDirectories(folder.resolve("year=2024/symbol=%42/bucket=3"))
            .resolve("0.parquet"),
        closes(50.5, 51));
    Files.createFile(folder.resolve("_SUCCESS"));
    assertThat(Reading.of(folder, "").table()).isEqualTo(BOTH);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'date':'2024-01-15','A':100,'B':50.5}\n\n{'B':'51','date':'2024-01-16','A':1.01e2}",
        " [\n"
            + " {'t':1705276800000,'A':100},{'t':1705363200000,'A':101,'B':51},{'t':1705276800000,'A':100,'B':50.5}]",
        "{'ok':true,'tags':['x'],'result':{'rows':[{'date':'2024-01-15','A':100,'B':50.5},{'date':'2024-01-16','A':101,'B':51}]}}",
        "[['Date','A','B'],['2024-01-15',100,50.5],['2024-01-16',101,51]]",
        "[{'date':'2024-01-15','A':{'open':1,'close':100},'B':{'close':50.5}},{'date':'2024-01-16','A':{'close':101,'x':[1]},'B':{'close':51}}]"
      })
  void jsonInEveryShapeAndEncoding(String text) throws IOException {
    String json = text.replace('\'', '"').replace("{\"t\":1705276800000,\"A\":100},", "");
    for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16, StandardCharsets.UTF_16LE)) {
      assertThat(read(json.getBytes(charset))).isEqualTo(BOTH);
    }
    assertRefused(json.substring(0, json.length() - 1).getBytes(UTF_8), "cut short");
  }

  @Test
  void whatWouldNeverEndIsRefused() throws IOException {
    assertRefused("[".repeat(1_000_000).getBytes(UTF_8), "32 levels");
    assertRefused("{\"a\":".repeat(1_000_000).getBytes(UTF_8), "32 levels");
    assertRefused(
        Reading.gzip((CSV + "\n".repeat(10_000_000)).getBytes(UTF_8)), "rows without data");
    assertRefused((CSV + ",,\n".repeat(2_200_000)).getBytes(UTF_8), "rows without data");
    assertThatThrownBy(
            () -> Section.parse("run.yaml", ("a: " + "[".repeat(100_000)).getBytes(UTF_8), ""))
        .hasMessageContaining("run.yaml, line 1: lists or mappings are nested");
  }

  @Test
  void gzipOfSeveralMembersIsWholeOrRefused() throws IOException {
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    members.write(Reading.gzip(CSV.getBytes(UTF_8)));
    int first = members.size();
    members.write(Reading.gzip("2024-01-17,102,52\n".getBytes(UTF_8)));
    assertThat(read(members.toByteArray())).isEqualTo(BOTH + " / 2024-01-17 102 52");
    for (int length = first + 1; length < members.size(); length++) {
      assertRefused(Arrays.copyOf(members.toByteArray(), length), "cut short");
    }
  }

  @Test
  void namesInAZipAreUtf8WithoutItsFlag() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes, ISO_8859_1)) {
      zip.putNextEntry(new ZipEntry(new String("Nestlé.csv".getBytes(UTF_8), ISO_8859_1)));
      zip.write("Date,Close\n2024-01-15,10\n2024-01-16,11".getBytes(UTF_8));
    }
    assertThat(read(bytes.toByteArray())).startsWith("Nestlé / ");
  }

  @Test
  void avroWithXz() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var writer = new DataFileWriter<>(new SpecificDatumWriter<>(Tick.class))) {
      writer.setCodec(CodecFactory.xzCodec(1)).create(Tick.getClassSchema(), bytes);
      writer.append(new Tick("A", Instant.parse("2024-01-15T00:00:00Z"), 10.0, 0L));
      writer.append(new Tick("A", Instant.parse("2024-01-16T00:00:00Z"), 11.0, 0L));
    }
    assertThat(read(bytes.toByteArray())).isEqualTo("A / 2024-01-15 10 / 2024-01-16 11");
  }

  @Test
  void strictWorkbooksIsoDatesAndUnstyledDaysFrom1904() throws IOException {
    assertThat(read(ContainersTest.workbook(true, "Date,A,B~43844,100,50.5~43845,101,51")))
        .isEqualTo(BOTH);
    List<String> parts = new ArrayList<>();
    byte[] usual =
        ContainersTest.workbook(false, "Date,A,B~2024-01-15,100,50.5~2024-01-16T00:00:00,101,51");
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(usual))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        parts.add(entry.getName());
        parts.add(
            new String(zip.readAllBytes(), UTF_8)
                .replace(
                    "schemas.openxmlformats.org/officeDocument/2006",
                    "purl.oclc.org/ooxml/officeDocument")
                .replaceAll(
                    "t=\"inlineStr\"><is><t>(2024[^<]*)</t></is>", "t=\"d\" s=\"1\"><v>$1</v>"));
      }
    }
    assertThat(String.join("", parts)).contains("purl.oclc.org", "t=\"d\"");
    assertThat(read(Reading.zip(parts.toArray(String[]::new)))).isEqualTo(BOTH);
  }
}
