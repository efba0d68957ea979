package io.mrcmon.operators.flow;

import io.mrcmon.formats.trace.parse.BlockLayerStage;
import org.jspecify.annotations.Nullable;

/**
 * Where a batch's first request came from.
 *
 * @param key the start of the record's key; empty if it has none
 * @param stage that of all the batch's requests, if they are a tracer's lines and --action is not
 *     given
 * @param gap not null in a batch that has no requests, and only brings word of lost input
 */
public record Origin(
    int partition, long offset, String key, @Nullable BlockLayerStage stage, @Nullable Gap gap) {
  /**
   * Records that Kafka deleted before they were read, just before the origin's offset.
   *
   * @param beforeMillis the timestamp of the record that follows them; negative if it has none
   */
  public record Gap(long records, long beforeMillis) {}
}
