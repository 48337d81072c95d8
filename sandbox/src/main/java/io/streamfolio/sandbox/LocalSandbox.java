package io.streamfolio.sandbox;

import io.streamfolio.cli.Sandbox;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;

/** Gives the command line its sandbox. */
public final class LocalSandbox implements Sandbox {
  /** For {@link java.util.ServiceLoader}. */
  public LocalSandbox() {}

  @Override
  public Callable<Integer> command() {
    return new SandboxCommand();
  }

  @Override
  public int demo(PrintWriter out, PrintWriter err) {
    try {
      new LiveDemo(out, err).run();
      return 0;
    } catch (Exception e) {
      throw new CompletionException(e);
    }
  }
}
