package io.streamfolio.live.clock;

/**
 * What the broker has confirmed about the tick topic. Times are milliseconds of a steady clock.
 *
 * @param topicId tells the topic from an earlier one of the same name
 * @param readThrough for each partition, the last moment up to which everything sent to it is known
 *     to have been read; {@link PartitionTime#NONE} if there is none yet
 * @param reachableSince since when the broker has answered without a break
 * @param unread how many offsets lie ahead, over all partitions
 * @param expired how many the broker had deleted, unread, when a restored job began
 */
@SuppressWarnings("ArrayRecordComponent")
public record Survey(
    String topicId, long[] readThrough, long reachableSince, long unread, long expired) {
  public static long now() {
    return System.nanoTime() / 1_000_000;
  }
}
