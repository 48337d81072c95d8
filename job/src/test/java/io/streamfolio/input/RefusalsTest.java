package io.streamfolio.input;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.BadInputException;
import io.streamfolio.input.file.Bounds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      emptyValue = "",
      textBlock =
          """
          Date,A~2024-01-15,100~2024-01-16,0~2024-01-17,50 | '' | f.csv, line 3: A has the price 0 | --bad-values missing
          A~100~-5~50 | '' | line 3: A has the price -5 | --bad-values missing
          A~0.1~-1.5 | values=returns | line 3: A has the value -1.5 | --values
          Date,A,B~2024-01-15,abc,5~2024-01-16,10,6~2024-01-17,11,7 | '' | line 2, column 2 (A) | --missing
          Date,A,B~2024-01-15,10,5~2024-01-16,abc,6~2024-01-17,11,7 | '' | line 3, column 2 (A) | --missing
          Date,A~2024-01-15,10~2024-01-16,abc | '' | line 3, column 2 (A) | --missing
          A,B~abc,5~10,6~11,7 | '' | line 2, column 1 (A) | --missing
          A,B~10,5~11,6~abc,7 | '' | line 4, column 1 (A) | --missing
          A~10~11~abc~12 | '' | line 4, column 1 (A) | --missing
          A~10~abc~11~12 | '' | line 3, column 1 (A) | --missing
          Date,A~2024-01-15,10~2024-01-16,1e999 | '' | line 3 | too large
          Date,A,B~2024-01-15,10,5~2024-01-16,11~2024-01-17,12,7 | '' | line 3 has 2 cells | header has 3
          Date,A~2024-01-15,999~2024-01-16,1,001.5 | '' | line 3 has 3 cells | quote
          Date,A~2024-02-30,10~2024-03-01,11~2024-03-02,12 | '' | line 2, column 1 | --date-format
          Date,A~2024-01-15,10~2024-01-16,11~soon,12 | '' | line 4, column 1 | --date-format
          Date,A~2024-01-15,10~2024-01-16,11~,12~2024-01-18,13 | '' | line 4, column 1 | --date-format
          Date,A,B~2024-01-15,10,5~2024-01-16,11,5~foo,bar,baz~2024-01-18,13,5 | '' | line 4 | remove the row
          Date,A~01/02/2024,10~01/03/2024,11 | '' | line 2, column 1 | --date-format day-first or --date-format month-first
          Date,A~13/02/2024,10~02/14/2024,11 | '' | line 3 | day-first
          Date,A~20/01/13,10~20/01/14,11 | '' | ambiguous | year-first
          Date,A~2024-01-15,10~2024-01-16,11~2024-01-15,12 | '' | line 2 and line 4 | Remove one
          Date,A~2024-01-15,10~2024-01-16,11~2024-01-15,12 | bar=1d | line 2 and line 4 | Remove one
          Date,A,B~2024-01-15,10,~2024-01-15,10,5~2024-01-16,11,6 | '' | line 2 and line 3 | Remove one
          Date;A~2024-01-15;1.234~2024-01-16;999 | '' | line 2, column 2 | --decimal
          Date;A~2024-01-15;10,5~2024-01-16;10.5 | '' | line 3, column 2 | --decimal
          Date,A,A~2024-01-15,10,5~2024-01-16,11,6 | '' | columns 2 and 3 | Rename
          Date,A,Kommentti~2024-01-15,10,ok~2024-01-16,11,bad~2024-01-17,12,ok | '' | Kommentti | --symbol-column
          Date,A,B~2024-01-15,10,~2024-01-16,11,abc~2024-01-17,12, | '' | line 3, column 3 (B) | --missing
          Date,A,B~2024-01-15,10,1.2M~2024-01-16,11,1.3M | '' | line 2, column 3 (B) | --instruments
          1705276800,100.5,0.3~1705276860,110.5,2 | bar=1m | column 2, column 3 | --price-column
          Date,High,Low~2024-01-15,10,11~2024-01-16,11,12 | '' | High | --price-column
          ,A,A,B,B~Date,x,y,x,y~2024-01-15,10,11,12,13~2024-01-16,10,11,12,13 | '' | several columns | --price-column
          Name,2024-01-15,2024-01-16~A,10,11~B,20,21 | '' | line 1 | Transpose
          When,A,B~week one,10,5~week two,11,6 | '' | week one | --date-format
          time,symbol,price~2024-01-15 09:30:01,A,10~2024-01-15 09:30:02,B,20~2024-01-15 09:30:03,A,11~2024-01-15 09:30:04,B,21 | '' | ticks | --bar 1m
          Date,A~2024-01-15,0.01~2024-01-16,0.02 | '' | doubt | --values
          A~1.1~0.9 | '' | doubt | --values
          A~10~-10~5~-3~-2 | '' | doubt | --values
          Date,A~2024-01-15,1%~2024-01-16,0.02 | '' | line 3 | --values percent
          Date,A~2024-01-15,1%~2024-01-16,2% | values=prices | line 2 | --values percent
          Date,A~2024-01-15,0.1~2024-01-16,0.2 | values=returns bar=1d | --bar needs prices | --values
          Date,A~2024-01-15,10~2024-01-16,11 | instruments=Z | Z | are: A
          Date,A~2024-01-15,10~2024-01-16,11 | from=2025 | 0 rows | --from
          Date,A~2024-01-15,10~2024-01-16,11 | table=2 | --table | Choose from 1
          Date,A~2024-01-15,10~2024-01-16,"11 | '' | line 3 | quote
          Date,A | '' | no rows | --delimiter
          <html><body>404</body></html> | '' | web page | CSV
          A~10~11 | zone=Mars | --zone | America/New_York
          A~10~11 | bar=soon | --bar | 1h
          """)
  void namesThePlaceAndTheRemedy(String text, String flags, String place, String remedy) {
    assertThatThrownBy(() -> Reading.ofText(folder, text, flags))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(place, remedy);
  }

  @Test
  void aMissingFile() {
    assertRefused(folder.resolve("absent.csv"), "absent.csv: no such file");
  }

  @Test
  void whatIsBeyondTheLimits() throws IOException {
    assertRefused(
        Reading.write(folder, "line.csv", "A~1~" + "1".repeat(5_000_000)), "limit of 4000000");
    String symbols =
        IntStream.rangeClosed(0, Bounds.INSTRUMENTS)
            .mapToObj(i -> "~2024-01-15,S" + i + ",10")
            .collect(Collectors.joining());
    assertRefused(
        Reading.write(folder, "many.csv", "date,symbol,price" + symbols), "limit of 10000");
    assertRefused(
        Files.write(folder.resolve("b.gz"), Reading.gzip(new byte[40 << 20])), "unpacks to more");
  }

  private static void assertRefused(Path file, String message) {
    assertThatThrownBy(() -> Reading.of(file, ""))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
