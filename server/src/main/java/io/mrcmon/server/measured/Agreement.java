package io.mrcmon.server.measured;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A real cache's read miss ratio beside its model's, at its present size and over the same period.
 * The period and its figures are null together, while the two do not overlap.
 *
 * @param fair whether a difference would be the model's fault
 * @param apart whether it is fair, and they differ by more than the model's usual error
 * @param reason the verdict, or when there will be one
 * @param reads in the period, by the cache's own counters
 */
public record Agreement(
    boolean fair,
    boolean apart,
    String reason,
    @Nullable Instant from,
    @Nullable Instant to,
    @Nullable Long reads,
    @Nullable Double measuredMissRatio,
    @Nullable Double predictedMissRatio) {

  static Agreement withoutFigures(String reason) {
    return new Agreement(false, false, reason, null, null, null, null, null);
  }
}
