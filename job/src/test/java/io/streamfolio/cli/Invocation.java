package io.streamfolio.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.RandomReturns;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One run of the command line. */
record Invocation(int status, String out, String err) {
  /** The words of a command: text is split at its spaces, and a path is one word. */
  static List<String> words(Object... parts) {
    List<String> words = new ArrayList<>();
    for (Object part : parts) {
      words.addAll(
          part instanceof String text ? List.of(text.split(" ", -1)) : List.of(part.toString()));
    }
    return words;
  }

  static Invocation of(Object... parts) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(words(parts).toArray(String[]::new), new PrintWriter(out), new PrintWriter(err));
    return new Invocation(status, out.toString(), err.toString());
  }

  static Invocation succeeding(Object... parts) {
    Invocation run = of(parts);
    assertThat(run.status).as(run.err).isZero();
    return run;
  }

  /** Writes a wide file of daily prices. */
  static Path market(Path file, int rows, int instruments) throws IOException {
    StringBuilder csv = new StringBuilder("Date");
    double[] prices = new double[instruments];
    for (int j = 0; j < instruments; j++) {
      csv.append(",S").append(j);
      prices[j] = 100;
    }
    LocalDate day = LocalDate.of(2020, 1, 1);
    for (double[] returns : RandomReturns.of(1, rows + 1, instruments)) {
      csv.append('\n').append(day);
      for (int j = 0; j < instruments; j++) {
        prices[j] *= 1 + returns[j];
        csv.append(',').append(prices[j]);
      }
      day = day.plusDays(1);
    }
    return Files.writeString(file, csv + "\n");
  }

  /** The content of everything in a folder, by name. */
  static Map<String, String> contents(Path folder) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        contents.put(file.getFileName().toString(), Files.readString(file));
      }
    }
    return contents;
  }
}
