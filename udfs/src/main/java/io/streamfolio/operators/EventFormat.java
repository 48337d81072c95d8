package io.streamfolio.operators;

import io.streamfolio.accounting.Event;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** How an {@link Event} is written. */
public final class EventFormat implements Codec<Event> {
  private static final long serialVersionUID = 1;

  public static final TypeInformation<Event> TYPE = new EventFormat().typeInformation();

  @Override
  public Class<Event> type() {
    return Event.class;
  }

  @Override
  public boolean isMutable() {
    return false;
  }

  @Override
  public void write(Event event, DataOutput out) throws IOException {
    event.write(out);
  }

  @Override
  public Event read(DataInput in, int version) throws IOException {
    return Event.read(in);
  }
}
