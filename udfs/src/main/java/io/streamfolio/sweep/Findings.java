package io.streamfolio.sweep;

import io.streamfolio.accounting.Event;
import java.util.function.Consumer;

/** Where a shard reports. */
public record Findings(Consumer<Outcome> outcomes, Consumer<Event> events, Ballot ballot) {}
