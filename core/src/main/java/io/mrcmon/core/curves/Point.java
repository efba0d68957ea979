package io.mrcmon.core.curves;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One cache size of a published curve.
 *
 * @param missRatio smoothed over recent epochs
 * @param margin the 95% half-width of {@code lifetimeMissRatio}; 0 when exact
 * @param peakSizeBytes for a cache of variable size, the most that it held
 * @param slowReadBytes over the whole life. This and the rest are given for real caches only.
 */
public record Point(
    long sizeBytes,
    double missRatio,
    double lifetimeMissRatio,
    double margin,
    @Nullable Long peakSizeBytes,
    @Nullable Long slowReadBytes,
    @Nullable Long slowWriteBytes,
    @Nullable Long fastWriteBytes,
    @Nullable Cost cost) {
  /** A point of any curve but a real cache's. */
  public Point(
      long sizeBytes,
      double missRatio,
      double lifetimeMissRatio,
      double margin,
      @Nullable Long peakSizeBytes) {
    this(sizeBytes, missRatio, lifetimeMissRatio, margin, peakSizeBytes, null, null, null, null);
  }

  /** Only for a point of a real cache. */
  public DeviceLoad load() {
    return new DeviceLoad(
        Objects.requireNonNull(slowReadBytes),
        Objects.requireNonNull(slowWriteBytes),
        Objects.requireNonNull(fastWriteBytes),
        Objects.requireNonNull(cost));
  }

  Point with(DeviceLoad load) {
    return new Point(
        sizeBytes,
        missRatio,
        lifetimeMissRatio,
        margin,
        peakSizeBytes,
        load.slowReadBytes(),
        load.slowWriteBytes(),
        load.fastWriteBytes(),
        load.cost());
  }
}
