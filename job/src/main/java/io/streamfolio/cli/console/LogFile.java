package io.streamfolio.cli.console;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.logging.FileHandler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Sends the log of Flink and Kafka to a file in the user's cache folder, and off the terminal. */
public final class LogFile {
  private static final int MAX_BYTES = 20 << 20;

  /** Held, because a logger that is collected forgets its level. */
  private static final Logger OWN = Logger.getLogger("io.streamfolio");

  private static volatile boolean installed;

  private LogFile() {}

  public static void install(boolean detailed) {
    LogManager.getLogManager().reset();
    System.setProperty(
        "java.util.logging.SimpleFormatter.format", "%1$tFT%1$tT %4$s %3$s: %5$s%6$s%n");
    Logger root = Logger.getLogger("");
    try {
      String pattern =
          Files.createDirectories(folder()).toString().replace("%", "%%") + "/flink-%u.%g.log";
      FileHandler file = new FileHandler(pattern, MAX_BYTES, 2);
      file.setFormatter(new SimpleFormatter());
      root.addHandler(file);
      OWN.setLevel(Level.INFO);
      installed = true;
      root.setLevel(detailed ? Level.INFO : Level.WARNING);
    } catch (IOException e) {
      root.setLevel(Level.OFF); // Nowhere to log is no reason not to run.
    }
  }

  /** The folder of logs, if one is kept. Runs at the same time each have their own file in it. */
  static Optional<Path> location() {
    return installed ? Optional.of(folder()) : Optional.empty();
  }

  private static Path folder() {
    String cache = System.getenv("XDG_CACHE_HOME");
    Path base =
        cache == null || cache.isEmpty()
            ? Path.of(System.getProperty("user.home"), ".cache")
            : Path.of(cache);
    return base.resolve("streamfolio").resolve("logs");
  }
}
