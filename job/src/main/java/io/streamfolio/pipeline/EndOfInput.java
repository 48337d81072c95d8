package io.streamfolio.pipeline;

import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.operators.coordination.OperatorCoordinator;
import org.apache.flink.runtime.operators.coordination.OperatorEvent;
import org.apache.flink.runtime.operators.coordination.OperatorEventGateway;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.AbstractStreamOperatorFactory;
import org.apache.flink.streaming.api.operators.CoordinatedOperatorFactory;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.streaming.api.transformations.SinkTransformation;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * An operator beside a sink, which tells the {@link FinalCheckpoint} when their input has ended.
 */
final class EndOfInput<T> extends AbstractStreamOperatorFactory<Void>
    implements OneInputStreamOperatorFactory<T, Void>, CoordinatedOperatorFactory<Void> {
  private static final long serialVersionUID = 1;

  /** Adds one beside each sink of a job. */
  static void watchSinks(StreamExecutionEnvironment env) {
    for (Transformation<?> step : List.copyOf(env.getTransformations())) {
      if (step instanceof SinkTransformation<?, ?> sink) {
        watch(new DataStream<>(env, sink.getInputs().get(0)), sink.getUid() + "-end");
      }
    }
  }

  private static <T> void watch(DataStream<T> input, String uid) {
    input.transform("end", Types.VOID, new EndOfInput<>()).uid(uid);
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The signature is Flink's.
  public <O extends StreamOperator<Void>> O createStreamOperator(
      StreamOperatorParameters<Void> parameters) {
    return (O) new Watcher<T>(parameters);
  }

  @Override
  @SuppressWarnings("rawtypes") // So is this one.
  public Class<? extends StreamOperator> getStreamOperatorClass(ClassLoader loader) {
    return Watcher.class;
  }

  @Override
  public OperatorCoordinator.Provider getCoordinatorProvider(String name, OperatorID operator) {
    return new FinalCheckpoint.Factory(operator);
  }

  private record Ended() implements OperatorEvent {}

  private static final class Watcher<T> extends AbstractStreamOperator<Void>
      implements OneInputStreamOperator<T, Void> {
    private static final long serialVersionUID = 1;

    private final transient OperatorEventGateway coordinator;

    Watcher(StreamOperatorParameters<Void> parameters) {
      super(parameters);
      coordinator =
          parameters
              .getOperatorEventDispatcher()
              .getOperatorEventGateway(parameters.getStreamConfig().getOperatorID());
    }

    @Override
    public void processElement(StreamRecord<T> record) {}

    @Override
    public void finish() {
      coordinator.sendEventToCoordinator(new Ended());
    }
  }
}
