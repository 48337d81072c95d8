package io.streamfolio.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * The launcher filters the JVM's notices out of standard error, and hands over the unfiltered
 * stream under another descriptor. Writing there keeps messages in order with standard output.
 */
public final class StandardError {
  private StandardError() {}

  public static void bypassFilter() {
    Integer number = Integer.getInteger("streamfolio.stderr");
    if (number == null) {
      return;
    }
    try {
      // Opening /dev/fd instead would give a file a second position, and lines would overwrite
      // others.
      FileDescriptor descriptor = new FileDescriptor();
      Field field = FileDescriptor.class.getDeclaredField("fd");
      field.setAccessible(true);
      field.setInt(descriptor, number);
      System.setErr(new PrintStream(new FileOutputStream(descriptor), true, UTF_8));
    } catch (ReflectiveOperationException | InaccessibleObjectException e) {
      Logger.getLogger(StandardError.class.getName())
          .log(Level.WARNING, "messages go through the launcher's filter", e);
    }
  }
}
