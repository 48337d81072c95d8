package io.streamfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The reference data, which lives beside the checkout and is not part of it. */
public final class SharedData {
  private SharedData() {}

  /** A file of the reference data. Skips the test if that is absent, or fails if it is required. */
  public static Path path(String relative) {
    Path root = Path.of(System.getProperty("shared.dir")).normalize();
    if (Boolean.getBoolean("shared.required")) {
      assertThat(root).isDirectory();
    }
    assumeTrue(Files.isDirectory(root), "no reference data at " + root);
    return root.resolve(relative);
  }
}
