package io.mrcmon.core.curves;

import org.jspecify.annotations.Nullable;

/**
 * What a model counted at one cache size. Misses are estimates for the whole stream.
 *
 * @param epochError of {@code epochMisses}
 * @param margin the 95% half-width of the lifetime miss ratio; 0 when exact
 * @param peakSizeBytes for a cache of variable size, the most that it held; else 0
 * @param load over the whole life; null but for a real cache
 */
public record PointSample(
    long sizeBytes,
    double misses,
    double epochMisses,
    double margin,
    MissError epochError,
    long peakSizeBytes,
    @Nullable DeviceLoad load) {
  /** A point whose epoch is counted exactly. */
  public PointSample(
      long sizeBytes, double misses, double epochMisses, double margin, long peakSizeBytes) {
    this(sizeBytes, misses, epochMisses, margin, MissError.NONE, peakSizeBytes, null);
  }

  public PointSample(long sizeBytes, double misses, double epochMisses, double margin) {
    this(sizeBytes, misses, epochMisses, margin, 0);
  }

  public PointSample(
      long sizeBytes, double misses, double epochMisses, double margin, MissError epochError) {
    this(sizeBytes, misses, epochMisses, margin, epochError, 0, null);
  }

  /** The same epoch, after another life. */
  public PointSample withLifetime(double otherMisses, double otherMargin) {
    return new PointSample(
        sizeBytes, otherMisses, epochMisses, otherMargin, epochError, peakSizeBytes, load);
  }
}
