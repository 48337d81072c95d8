package io.streamfolio.live.job;

import io.streamfolio.BadInputException;
import io.streamfolio.live.wire.Registry;
import io.streamfolio.operators.Alerts;
import java.io.IOException;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Looks schemas up however long that takes. A tick is not rejected for an outage of the registry,
 * so all ticks wait.
 */
record PatientRegistry(@Nullable Registry registry, Alerts alerts)
    implements IntFunction<Optional<Registry.Entry>> {
  @Override
  public Optional<Registry.Entry> apply(int id) {
    for (int attempt = 0; registry != null; attempt++) {
      try {
        return registry.find(id);
      } catch (IOException | BadInputException e) {
        if (attempt == 1) {
          alerts.raise(e.getMessage() + "; ticks wait for it");
        }
      }
      try {
        Thread.sleep(500);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("stopped while waiting for the schema registry", e);
      }
    }
    return Optional.empty();
  }
}
