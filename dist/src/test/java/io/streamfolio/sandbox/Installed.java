package io.streamfolio.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.Stream;

/** Finds the programs of the profile {@code infrastructure}, or says how to get them. */
final class Installed {
  static final Path SUPPORT = Samples.ROOT.resolve("dist/src/test/infrastructure");

  private Installed() {}

  static Path program(String name) throws IOException {
    return require(folder().resolve("bin").resolve(name), name);
  }

  /** The folder with Flink's {@code lib} and {@code plugins}, which comes as a Python package. */
  static Path flink() throws IOException {
    try (Stream<Path> pythons = Files.list(require(folder().resolve("lib"), "Flink"))) {
      return pythons
          .map(python -> python.resolve("site-packages/pyflink"))
          .filter(Files::isDirectory)
          .findFirst()
          .orElseThrow(() -> missing("Flink"));
    }
  }

  private static Path folder() throws IOException {
    for (NetworkInterface each : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      assertThat(each.isLoopback())
          .withFailMessage(
              "these tests need a network of their own; run mvn verify -Pinfrastructure")
          .isTrue();
    }
    return Path.of(System.getProperty("infrastructure.dir"));
  }

  private static Path require(Path file, String name) {
    if (!Files.exists(file)) {
      throw missing(name);
    }
    return file;
  }

  private static AssertionError missing(String name) {
    String folder = System.getProperty("infrastructure.dir");
    return new AssertionError(
        "%s is not in %s. Install it from conda-forge with: %s %s"
            .formatted(name, folder, SUPPORT.resolve("install"), folder));
  }
}
