package io.streamfolio.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.BadInputException;
import io.streamfolio.avro.Tick;
import io.streamfolio.input.load.Store;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.specific.SpecificDatumWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ContainersTest {
  private static final String A = "Date,Open,Close~2024-01-15,1,100~2024-01-16,1,101";
  private static final String B = "Date,Open,Close~2024-01-15,1,50.5~2024-01-16,1,51";
  private static final String BOTH = "A,B / 2024-01-15 100 50.5 / 2024-01-16 101 51";

  @TempDir Path folder;

  /** A workbook whose second sheet has dates in style 1 and percentages in style 2. */
  static byte[] workbook(boolean from1904, String rows) throws IOException {
    String office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    String type = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    return Reading.zip(
        "[Content_Types].xml",
        """
        <Types><Override PartName="/xl/workbook.xml" ContentType="%ssheet.main+xml"/>
        <Override PartName="/xl/styles.xml" ContentType="%sstyles+xml"/></Types>
        """
            .formatted(type, type),
        "xl/_rels/workbook.xml.rels",
        """
        <Relationships><Relationship Id="a" Target="worksheets/sheet1.xml"/>
        <Relationship Id="b" Target="worksheets/sheet2.xml"/></Relationships>
        """,
        "xl/workbook.xml",
        """
        <workbook xmlns:r="%s"><workbookPr date1904="%s"/><sheets>
        <sheet name="About" sheetId="1" r:id="a"/><sheet name="Data" sheetId="2" r:id="b"/>
        </sheets></workbook>
        """
            .formatted(office, from1904 ? "1" : "0"),
        "xl/styles.xml",
        """
        <styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="10"/></cellXfs>
        </styleSheet>
        """,
        "xl/worksheets/sheet1.xml",
        sheet("Made in,2024"),
        "xl/worksheets/sheet2.xml",
        sheet(rows));
  }

  /** A cell is text, a number, or a number and its style, as in 45306@1. */
  private static String sheet(String rows) {
    StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
    int n = 0;
    for (String row : rows.split("~", -1)) {
      xml.append("<row r=\"").append(++n).append("\">");
      char column = 'A';
      for (String cell : row.split(",", -1)) {
        String[] parts = (cell + "@0").split("@", -1);
        String place = column++ + "" + n;
        if (parts[0].matches("-?[\\d.]+")) {
          xml.append("<c r=\"%s\" s=\"%s\"><v>%s</v></c>".formatted(place, parts[1], parts[0]));
        } else if (!cell.isEmpty()) {
          xml.append("<c r=\"%s\" t=\"inlineStr\"><is><t>%s</t></is></c>".formatted(place, cell));
        }
      }
      xml.append("</row>");
    }
    return xml + "</sheetData></worksheet>";
  }

  static byte[] avro(List<Tick> ticks) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var writer = new DataFileWriter<>(new SpecificDatumWriter<>(Tick.class))) {
      writer.create(Tick.getClassSchema(), bytes, new byte[16]);
      for (Tick tick : ticks) {
        writer.append(tick);
      }
    }
    return bytes.toByteArray();
  }

  private Reading read(byte[] content, String flags) throws IOException {
    return Reading.of(Files.write(folder.resolve("data"), content), flags);
  }

  @Test
  void aFolderAnArchiveAndAUriHoldAFileForEachInstrument() throws IOException {
    Reading.write(folder, "B.csv", B);
    Path plain = Reading.write(folder, ".A", A);
    Files.write(folder.resolve("A.csv.gz"), Reading.gzip(Files.readAllBytes(plain)));
    Reading.write(folder, "README.txt", "Prices");
    assertThat(Reading.of(folder, "").table()).isEqualTo(BOTH);
    assertThat(Reading.of(List.of(folder.toUri().toString()), Map.of()).table()).isEqualTo(BOTH);
    byte[] zip = Reading.zip("d/B.csv", B, "d/A.csv", A, "__MACOSX/d/._A.csv", "junk");
    assertThat(read(zip, "").table()).isEqualTo(BOTH);
  }

  @Test
  void filesOfSuccessivePeriodsContinueOneInstrument() throws IOException {
    byte[] zip = Reading.zip("A-1d-2024-01.csv", A, "A-1d-2024-02.csv", A.replace("-01-", "-02-"));
    assertThat(read(zip, "instruments=A").table())
        .isEqualTo("A / 2024-01-15 100 / 2024-01-16 101 / 2024-02-15 100 / 2024-02-16 101");
    assertThat(read(zip, "").table()).startsWith("A-1d / ");
  }

  @Test
  void hashesAreOfTheStoredBytes() throws IOException {
    String file = Reading.write(folder, "f.csv", "A~10~11~").toString();
    try (MarketData market = MarketData.read(List.of(file), Map.of())) {
      assertThat(market.hashes())
          .containsExactly(
              Map.entry(file, "315affd38605cdb68fa2d3029ef2d25dc715b9f865d98ddb6f375868cfed3436"));
    }
  }

  @Test
  void workbooks() throws IOException {
    assertThat(read(workbook(false, "~,Date,A,B~,45306@1,100,50.5~,45307@1,101,51"), "").table())
        .isEqualTo(BOTH);
    assertThat(read(workbook(false, ",,A,B~,45306@1,100,50.5~,45307@1,101,51"), "").table())
        .isEqualTo(BOTH);
    assertThat(read(workbook(true, "Date,A,B~43844@1,100,50.5~43845@1,101,51"), "").table())
        .isEqualTo(BOTH);
    Reading percent = read(workbook(false, "Date,A~45306@1,0.015@2~45307@1,-0.02@2"), "");
    assertThat(percent.table()).isEqualTo("A / 2024-01-15 1.5 / 2024-01-16 -2");
    assertThat(percent.values()).isEqualTo("percent");
    assertThatThrownBy(() -> read(workbook(false, "Date,A~45627@1,10~13/01/2024,11"), ""))
        .hasMessageContaining("swapped day and month");
  }

  @Test
  void avroTicksAreOrderedByTheirSequence() throws IOException {
    Instant start = Instant.parse("2024-01-15T09:30:00Z");
    byte[] file =
        avro(
            List.of(
                new Tick("A", start, 10.0, 2L),
                new Tick("A", start, 12.0, 1L),
                new Tick("A", start.plusSeconds(61), 11.0, 0L)));
    assertThat(read(file, "bar=1m").table())
        .isEqualTo("A / 2024-01-15T09:30:00Z 10 / 2024-01-15T09:31:00Z 11");
    assertThatThrownBy(() -> read(Arrays.copyOf(file, file.length - 20), "bar=1m"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cut short");
  }

  @Test
  void avroOfOtherFlatRecords() throws IOException {
    Schema schema =
        new Schema.Parser()
            .parse(
                """
                {"type": "record", "name": "Day", "fields": [
                  {"name": "day", "type": {"type": "int", "logicalType": "date"}},
                  {"name": "A", "type": "long"}, {"name": "B", "type": ["null", "float"]}]}
                """);
    Path file = folder.resolve("days.avro");
    try (var writer = new DataFileWriter<>(new GenericDatumWriter<GenericRecord>(schema))) {
      writer.create(schema, file.toFile());
      GenericRecordBuilder day = new GenericRecordBuilder(schema);
      writer.append(day.set("day", 19737).set("A", 100L).set("B", 50.5f).build());
      writer.append(day.set("day", 19738).set("A", 101L).set("B", null).build());
    }
    assertThat(Reading.of(file, "").table()).isEqualTo(BOTH.replace(" 51", " -"));
  }

  /** A memory of 64 words holds 16 ticks, so that runs are spilled, joined and merged. */
  @Test
  void ticksInAnyOrderGiveTheSameBarsFromMemoryAndFromDisk() throws IOException {
    Random random = new Random(3);
    List<String> lines = new ArrayList<>();
    for (int n = 0; n < 3000; n++) {
      lines.add((1_705_276_800 + n) + "," + "ABC".charAt(random.nextInt(3)) + "," + (10_000 + n));
    }
    Reading sorted =
        Reading.ofText(folder, "time,symbol,price~" + String.join("~", lines), "bar=1m");
    Collections.shuffle(lines, random);
    Path file = Reading.write(folder, "s.csv", "time,symbol,price~" + String.join("~", lines));
    for (int words : new int[] {64, Store.MEMORY_WORDS}) {
      try (MarketData market =
          MarketData.read(List.of(file.toString()), List.of(Map.of("bar", "1m")), false, words)) {
        assertThat(Reading.of(market).table()).isEqualTo(sorted.table());
        assertThat(market.rows()).isEqualTo(49);
        List<Double> prices = new ArrayList<>();
        market.forEachTick(tick -> prices.add(tick.getPrice()));
        assertThat(prices).hasSize(3000).isSorted().doesNotHaveDuplicates();
      }
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  @Timeout(value = 1, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aPipeThatCannotHaveABarIsReplayedWithout() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    FutureTask<Path> writer = new FutureTask<>(() -> Files.writeString(pipe, "AAA\n10\n-10\n"));
    new Thread(writer).start();
    try (MarketData market =
        MarketData.forReplay(List.of(pipe.toString()), Map.of("values", "percent"), "1d", false)) {
      assertThat(market.rows()).isEqualTo(2);
      assertThat(market.bar()).isNull();
    }
    writer.get();
  }
}
