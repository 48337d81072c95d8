package io.streamfolio.cli.options;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;

/** Writes a command as a line for a POSIX shell. */
public final class ShellCommand {
  private ShellCommand() {}

  public static String of(String command, Request request) {
    List<String> words = new ArrayList<>(List.of(command));
    words.addAll(request.files());
    request.jars().forEach(jar -> words.addAll(List.of("--jar", jar)));
    request.strategies().forEach(strategy -> words.addAll(List.of("--strategy", strategy)));
    request
        .options()
        .forEach(
            (key, value) ->
                words.addAll(
                    value.equals("true") ? List.of("--" + key) : List.of("--" + key, value)));
    return of(words);
  }

  public static String of(List<String> words) {
    return words.stream().map(ShellCommand::quote).collect(joining(" ", "./streamfolio ", ""));
  }

  private static String quote(String word) {
    return word.matches("[\\w./:=,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
