package io.mrcmon.core.history;

import java.util.List;
import java.util.Optional;

/**
 * What stands out in the history of a volume or a join.
 *
 * @param usualBlocks the median working set of the intervals that have references
 */
public record Anomalies(long usualBlocks, List<Burst> bursts, Optional<Period> period) {

  /**
   * An erratic slice (section 8.2), told at the cache size where it distorts the curve most.
   *
   * @param missRatio within the slice, of a cache that ran all along
   * @param missRatioWith that of the whole history, less the other erratic slices
   * @param missRatioWithout that of the history without any erratic slice
   */
  public record Burst(
      SliceCounts counts,
      long sizeBlocks,
      double missRatio,
      double missRatioWith,
      double missRatioWithout) {
    double distortion() {
      return missRatioWith - missRatioWithout;
    }
  }

  /**
   * A load that repeats (section 8.4).
   *
   * @param strength the correlation of the load with itself one period later, up to 1
   * @param peakMicros the busiest time of the first period
   */
  public record Period(long micros, double strength, long peakMicros) {}
}
