package io.streamfolio.cli;

import java.io.PrintWriter;
import java.util.concurrent.Callable;

/**
 * What needs a broker of its own, and so stays out of the job jar. The sandbox module provides it
 * through {@link java.util.ServiceLoader}.
 */
public interface Sandbox {
  /** The picocli command {@code sandbox}. */
  Callable<Integer> command();

  /** Runs the live demo to its end, and returns the exit status. */
  int demo(PrintWriter out, PrintWriter err);
}
