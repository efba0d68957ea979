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
   * A stretch of time whose unusual load distorts the whole history's curve: the paper's "erratic
   * slice" (section 8.2). It is reported at the cache size where the distortion is largest.
   *
   * @param missRatio within the slice, for a cache that has run since the history began
   * @param missRatioWith over the history with this erratic slice but no other
   * @param missRatioWithout over the history without any erratic slice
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
