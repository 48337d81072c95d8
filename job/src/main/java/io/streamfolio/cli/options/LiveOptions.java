package io.streamfolio.cli.options;

import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.pipeline.engine.UserJars;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The live configuration, and the jars that its strategies may come from. */
public final class LiveOptions {
  @Parameters(index = "0", paramLabel = "CONFIG.yaml", description = "See docs/live.md")
  public String file = "";

  @Option(names = "--jar", paramLabel = "FILE", description = "A jar with your own allocators")
  List<String> jars = new ArrayList<>();

  public LiveConfig load() {
    UserJars.load(jars);
    return LiveConfig.load(file);
  }
}
