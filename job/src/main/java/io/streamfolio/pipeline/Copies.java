package io.streamfolio.pipeline;

import io.streamfolio.operators.Bar;
import java.util.List;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.util.Collector;

/** Gives each key its own copy of every bar. */
record Copies(List<String> keys) implements FlatMapFunction<Bar, Bar> {
  static KeyedStream<Bar, String> keyed(DataStream<Bar> bars, List<String> keys) {
    // One subtask, because several would mix up the order of a key's bars.
    return bars.flatMap(new Copies(keys), Bar.TYPE)
        .name("copies")
        .uid("copies")
        .setParallelism(1)
        .keyBy(Bar::portfolio, Types.STRING);
  }

  @Override
  public void flatMap(Bar bar, Collector<Bar> out) {
    for (String key : keys) {
      out.collect(bar.of(key));
    }
  }
}
