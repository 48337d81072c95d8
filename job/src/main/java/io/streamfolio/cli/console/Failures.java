package io.streamfolio.cli.console;

import static java.util.Objects.requireNonNullElse;

import io.streamfolio.BadInputException;
import java.io.PrintWriter;
import org.apache.flink.util.SerializedThrowable;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what was thrown into a message and an exit status. */
public final class Failures {
  static final int FAILED = 1;
  public static final int BAD_INPUT = 2;

  private Failures() {}

  public static int reportUsage(ParameterException e, PrintWriter err) {
    err.println("error: " + e.getMessage());
    UnmatchedArgumentException.printSuggestions(e, err);
    err.println("See: " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help");
    return BAD_INPUT;
  }

  public static int report(Throwable thrown, boolean debug, PrintWriter err) {
    if (debug) {
      thrown.printStackTrace(err);
    }
    Throwable root = thrown;
    for (Throwable link = thrown; link != null; link = link.getCause()) {
      // What failed inside a job arrives in serialized form.
      root =
          link instanceof SerializedThrowable sent
              ? sent.deserializeError(Failures.class.getClassLoader())
              : link;
      if (root instanceof BadInputException) {
        err.println("error: " + root.getMessage());
        return BAD_INPUT;
      }
    }
    if (root instanceof OutOfMemoryError) {
      err.println(
          "error: out of memory; allow more, as in JAVA_OPTS=-Xmx8g or, on a cluster,"
              + " taskmanager.memory.process.size, or make the run smaller");
    } else {
      err.println("error: " + requireNonNullElse(root.getMessage(), root.toString()));
      LogFile.location().ifPresent(log -> err.println("Flink's log is in " + log + "."));
      if (!debug) {
        err.println("Add --debug for the stack trace.");
      }
    }
    return FAILED;
  }
}
