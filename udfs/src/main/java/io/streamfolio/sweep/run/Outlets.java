package io.streamfolio.sweep.run;

import io.streamfolio.accounting.Event;
import java.util.function.Consumer;

/** Where a shard reports. */
public record Outlets(Consumer<Outcome> outcomes, Consumer<Event> events, Ballot ballot) {}
