package io.streamfolio.cli;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Closes a run's resources, newest first, when it ends or is interrupted. */
final class Cleanup implements AutoCloseable {
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();
  private final Thread onInterrupt = new Thread(this::closeAll);

  Cleanup() {
    Runtime.getRuntime().addShutdownHook(onInterrupt);
  }

  synchronized <T extends AutoCloseable> T add(T resource) {
    resources.remove(resource);
    resources.push(resource);
    return resource;
  }

  private synchronized void closeAll() {
    while (!resources.isEmpty()) {
      try {
        resources.pop().close();
      } catch (Exception e) {
        // A leftover must not hide the run's own outcome.
        Logger.getLogger(Cleanup.class.getName()).log(Level.WARNING, "could not clean up", e);
      }
    }
  }

  @Override
  public void close() {
    closeAll();
    try {
      Runtime.getRuntime().removeShutdownHook(onInterrupt);
    } catch (IllegalStateException exiting) {
      // The hook is running, and finds nothing left to do.
    }
  }
}
