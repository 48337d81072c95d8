package io.streamfolio.input.option;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a reading guessed and what it doubts. A remark that fits many files is made once. */
public final class Findings {
  private static final int QUOTED_CHARACTERS = 60;
  private static final int LISTED_COLUMNS = 40;

  private final Map<String, Set<String>> notes = new LinkedHashMap<>();
  private final Map<String, Set<String>> warnings = new LinkedHashMap<>();
  private final Map<InputOption, Set<String>> choices = new EnumMap<>(InputOption.class);

  private final Map<String, List<ColumnUse>> columns = new LinkedHashMap<>();

  /** What became of a column. A later stage may learn more, and then changes the words. */
  public static final class ColumnUse {
    private final String title;
    private String use;

    public ColumnUse(String title, String use) {
      this.title = title;
      this.use = use;
    }

    public void is(String words) {
      use = words;
    }
  }

  public void columns(String file, List<ColumnUse> uses) {
    columns.put(file, uses);
  }

  /** Each file's columns and their uses. Files that are alike are given once, as are uses. */
  public List<String> columns() {
    Map<List<String>, List<String>> filesByLines = new LinkedHashMap<>();
    columns.forEach(
        (file, uses) -> {
          Map<String, List<String>> titles = new LinkedHashMap<>();
          uses.forEach(
              each -> titles.computeIfAbsent(each.use, use -> new ArrayList<>()).add(each.title));
          List<String> lines = new ArrayList<>();
          titles.forEach((use, some) -> lines.add(some(some, LISTED_COLUMNS) + ": " + use));
          filesByLines.computeIfAbsent(lines, same -> new ArrayList<>()).add(file);
        });
    List<String> all = new ArrayList<>();
    filesByLines.forEach(
        (lines, files) -> {
          all.add(some(files, 1));
          lines.forEach(line -> all.add("  " + line));
        });
    return all;
  }

  public void note(String text) {
    notes.putIfAbsent(text, new LinkedHashSet<>());
  }

  public void note(String file, String text) {
    notes.computeIfAbsent(text, key -> new LinkedHashSet<>()).add(file);
  }

  public void warn(String text) {
    warnings.putIfAbsent(text, new LinkedHashSet<>());
  }

  public void warn(String file, String text) {
    warnings.computeIfAbsent(text, key -> new LinkedHashSet<>()).add(file);
  }

  /** Records the value of an option that reads one file as it was read; empty if none does. */
  public void chose(InputOption option, String value) {
    choices.computeIfAbsent(option, key -> new LinkedHashSet<>()).add(value);
  }

  /** A fresh start for another reading of files whose opening gave these warnings. */
  public Findings warningsOnly() {
    Findings fresh = new Findings();
    warnings.forEach((text, files) -> fresh.warnings.put(text, new LinkedHashSet<>(files)));
    return fresh;
  }

  public List<String> notes() {
    return lines(notes);
  }

  public List<String> warnings() {
    return lines(warnings);
  }

  /** The choices on which all files agree. */
  public Map<String, String> choices() {
    Map<String, String> agreed = new LinkedHashMap<>();
    choices.forEach(
        (option, values) -> {
          if (values.size() == 1 && !values.contains("")) {
            agreed.put(option.key(), values.iterator().next());
          }
        });
    return agreed;
  }

  private static List<String> lines(Map<String, Set<String>> remarks) {
    List<String> lines = new ArrayList<>();
    remarks.forEach(
        (text, files) ->
            lines.add(files.isEmpty() ? text : some(List.copyOf(files), 1) + ": " + text));
    return List.copyOf(lines);
  }

  /** The first few items, and a count of the rest. */
  public static String some(List<String> items, int most) {
    return items.size() <= most
        ? String.join(", ", items)
        : String.join(", ", items.subList(0, most)) + " and " + (items.size() - most) + " more";
  }

  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Text from a file, made short and safe for a terminal. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    text.codePoints()
        .limit(QUOTED_CHARACTERS)
        .forEach(c -> quoted.appendCodePoint(Character.isISOControl(c) ? '?' : c));
    return quoted.append(text.length() > QUOTED_CHARACTERS ? "...'" : "'").toString();
  }
}
