package io.streamfolio.cli;

import java.util.List;
import java.util.concurrent.Callable;

final class InspectCommands {
  private InspectCommands() {}

  static List<Callable<Integer>> all() {
    return List.of(new InspectCommand());
  }
}
