package io.streamfolio.cli;

import java.util.List;
import java.util.concurrent.Callable;

final class LiveCommands {
  private LiveCommands() {}

  static List<Callable<Integer>> all() {
    return List.of();
  }
}
