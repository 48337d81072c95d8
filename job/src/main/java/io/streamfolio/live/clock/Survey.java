package io.streamfolio.live.clock;

import java.util.List;

/**
 * What the broker has confirmed about the tick topic. Times are milliseconds of a steady clock.
 *
 * @param topicId tells the topic from an earlier one of the same name
 * @param asked when the questions began
 * @param reachableSince since when the broker has answered without a break
 * @param unread how many offsets lie ahead, over all partitions
 */
public record Survey(
    String topicId, List<Partition> partitions, long asked, long reachableSince, long unread) {

  /**
   * One partition.
   *
   * @param readThrough the last moment up to which everything sent to it is known to have been
   *     read; {@link PartitionTime#NONE} if there is none yet
   * @param first the oldest offset that the broker has kept
   * @param emptyUntil no tick is left between the job's position and this offset
   */
  public record Partition(long readThrough, long first, long emptyUntil) {}

  public static long now() {
    return System.nanoTime() / 1_000_000;
  }
}
