package io.streamfolio.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** The outcome of a command that ran in this process. */
record Cli(int status, String out, String err) {
  static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    int status = Main.run(words, new PrintWriter(out), new PrintWriter(err));
    return new Cli(status, out.toString(), err.toString());
  }

  static Cli succeed(Object... arguments) {
    Cli outcome = run(arguments);
    assertThat(outcome.status).as(outcome.err).isZero();
    return outcome;
  }
}
