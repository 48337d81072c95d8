package io.streamfolio.cli.desk;

import com.fasterxml.jackson.databind.JsonNode;
import io.streamfolio.cli.console.Interrupts;
import io.streamfolio.cli.options.LiveOptions;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.status.LiveStatus;
import io.streamfolio.live.status.StatusPage;
import io.streamfolio.live.status.StatusText;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Its exit status is 0 only if all is well. */
@Command(name = "status", description = "Say whether a live job and its portfolios are well.")
public final class StatusCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin LiveOptions options;

  @CommandLine.Option(names = "--json", description = "Print everything, as JSON")
  boolean json;

  @CommandLine.Option(
      names = "--serve",
      description = "Serve it as a page that updates itself, until interrupted")
  boolean serve;

  @CommandLine.Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "With --serve: where to listen (default: 127.0.0.1). The page has no password")
  String host = "127.0.0.1";

  @CommandLine.Option(
      names = "--port",
      paramLabel = "N",
      description = "With --serve: the port (default: any that is free)")
  int port;

  @Override
  public Integer call() throws Exception {
    LiveConfig config = options.load();
    PrintWriter out = spec.commandLine().getOut();
    if (serve) {
      try (Interrupts interrupts = new Interrupts();
          StatusPage page = new StatusPage(() -> LiveStatus.of(config), host, port)) {
        out.println("The status is at " + page.address());
        interrupts.stop().await();
      }
      return 0;
    }
    JsonNode status = LiveStatus.of(config);
    if (json) {
      out.println(status);
    } else {
      StatusText.print(status, out);
    }
    return status.path("well").asBoolean() ? 0 : 1;
  }
}
