package io.streamfolio.pipeline;

import java.util.ArrayList;
import java.util.List;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Keys that go to the subtasks in turn. Left to their hashes, a few keys land unevenly. */
final class SpreadKeys {
  private SpreadKeys() {}

  /** Distinct keys, of which the i-th belongs to subtask i modulo the parallelism. */
  static List<String> of(int count, StreamExecutionEnvironment env) {
    int parallelism = env.getParallelism();
    if (env.getMaxParallelism() < parallelism) {
      env.setMaxParallelism(KeyGroupRangeAssignment.computeDefaultMaxParallelism(parallelism));
    }
    List<String> keys = new ArrayList<>();
    for (int candidate = 0; keys.size() < count; candidate++) {
      String key = Integer.toString(candidate);
      int subtask =
          KeyGroupRangeAssignment.assignKeyToParallelOperator(
              key, env.getMaxParallelism(), parallelism);
      if (subtask == keys.size() % parallelism) {
        keys.add(key);
      }
    }
    return keys;
  }
}
