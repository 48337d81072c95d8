package io.streamfolio.operators;

/**
 * How one type is written in state. An implementation is a public class without fields, listed in
 * {@code META-INF/services}, by which a restore finds it. Its values may be changed in place, so
 * Flink copies them whenever a checkpoint could otherwise see later writes.
 */
public interface StateCodec<T> extends Codec<T> {
  /** What checkpoints record of it. The class may move or be renamed, but this never changes. */
  String id();
}
