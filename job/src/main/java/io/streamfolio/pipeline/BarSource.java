package io.streamfolio.pipeline;

import io.streamfolio.operators.Bar;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Adds to a job the bounded stream of one market's bars, in order of time and in one subtask. */
@FunctionalInterface
public interface BarSource {
  DataStream<Bar> bars(StreamExecutionEnvironment env);
}
