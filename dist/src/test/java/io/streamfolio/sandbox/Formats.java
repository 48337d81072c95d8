package io.streamfolio.sandbox;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Prices in the formats whose readers share libraries with Flink. */
final class Formats {
  private record Close(String date, double price) {}

  private Formats() {}

  static List<Path> oneInstrumentInEach(Path folder) throws IOException {
    Random random = new Random(2);
    return List.of(
        workbook(folder.resolve("AAA.xlsx"), walk(random)),
        oldWorkbook(folder.resolve("BBB.xls"), walk(random)),
        avro(folder.resolve("CCC.avro"), CodecFactory.snappyCodec(), walk(random)),
        avro(folder.resolve("DDD.avro"), CodecFactory.bzip2Codec(), walk(random)));
  }

  private static List<Close> walk(Random random) {
    List<Close> closes = new ArrayList<>();
    double price = 100;
    for (int day = 0; day < 80; day++) {
      price *= 1 + 0.01 * random.nextGaussian();
      closes.add(new Close(LocalDate.of(2020, 1, 1).plusDays(day).toString(), price));
    }
    return closes;
  }

  private static Path workbook(Path file, List<Close> closes) throws IOException {
    try (OutputStream out = Files.newOutputStream(file);
        Workbook book = new Workbook(out, "Streamfolio", "1.0")) {
      Worksheet sheet = book.newWorksheet("AAA");
      sheet.value(0, 0, "date");
      sheet.value(0, 1, "close");
      for (int n = 0; n < closes.size(); n++) {
        sheet.value(n + 1, 0, closes.get(n).date());
        sheet.value(n + 1, 1, closes.get(n).price());
      }
    }
    return file;
  }

  private static Path oldWorkbook(Path file, List<Close> closes) throws IOException {
    try (HSSFWorkbook book = new HSSFWorkbook()) {
      Sheet sheet = book.createSheet("BBB");
      Row header = sheet.createRow(0);
      header.createCell(0).setCellValue("date");
      header.createCell(1).setCellValue("close");
      for (Close close : closes) {
        Row row = sheet.createRow(sheet.getLastRowNum() + 1);
        row.createCell(0).setCellValue(close.date());
        row.createCell(1).setCellValue(close.price());
      }
      book.write(file.toFile());
    }
    return file;
  }

  private static Path avro(Path file, CodecFactory codec, List<Close> closes) throws IOException {
    Schema schema =
        SchemaBuilder.record("Close")
            .fields()
            .requiredString("date")
            .requiredDouble("close")
            .endRecord();
    try (DataFileWriter<GenericRecord> out = new DataFileWriter<>(new GenericDatumWriter<>())) {
      out.setCodec(codec).create(schema, file.toFile());
      for (Close close : closes) {
        out.append(
            new GenericRecordBuilder(schema)
                .set("date", close.date())
                .set("close", close.price())
                .build());
      }
    }
    return file;
  }
}
