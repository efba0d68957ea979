package io.mrcmon.core.curves;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One cache size of a published curve.
 *
 * @param missRatio smoothed over recent epochs
 * @param windowMissRatio over the planning window. A message of a release without one lacks it, and
 *     then it is the lifetime's.
 * @param margin the 95% half-width of {@code lifetimeMissRatio}; 0 when exact
 * @param recentMargin that of {@code missRatio}; null in a message of a release without it
 * @param windowMargin that of {@code windowMissRatio}
 * @param peakSizeBytes for a cache of variable size, the most that it held
 * @param slowReadBytes over the whole life. This and the rest are given for real caches only.
 */
public record Point(
    long sizeBytes,
    double missRatio,
    double lifetimeMissRatio,
    @Nullable Double windowMissRatio,
    double margin,
    @Nullable Double recentMargin,
    @Nullable Double windowMargin,
    @Nullable Long peakSizeBytes,
    @Nullable Long slowReadBytes,
    @Nullable Long slowWriteBytes,
    @Nullable Long fastWriteBytes,
    @Nullable Cost cost) {
  /** A point whose window is its whole life, of any curve but a real cache's. */
  public Point(
      long sizeBytes,
      double missRatio,
      double lifetimeMissRatio,
      double margin,
      @Nullable Long peakSizeBytes) {
    this(
        sizeBytes,
        missRatio,
        lifetimeMissRatio,
        lifetimeMissRatio,
        margin,
        margin,
        margin,
        peakSizeBytes,
        null,
        null,
        null,
        null);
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
        windowMissRatio,
        margin,
        recentMargin,
        windowMargin,
        peakSizeBytes,
        load.slowReadBytes(),
        load.slowWriteBytes(),
        load.fastWriteBytes(),
        load.cost());
  }

  Point withWindow(double ratio, double ratioMargin) {
    return new Point(
        sizeBytes,
        missRatio,
        lifetimeMissRatio,
        ratio,
        margin,
        recentMargin,
        ratioMargin,
        peakSizeBytes,
        slowReadBytes,
        slowWriteBytes,
        fastWriteBytes,
        cost);
  }

  /** This point at a size, with the window's ratio and margin in place of all others. */
  Point overWindow(long atBytes) {
    double ratio = Objects.requireNonNullElse(windowMissRatio, lifetimeMissRatio);
    double ratioMargin = Objects.requireNonNullElse(windowMargin, margin);
    return new Point(
        atBytes,
        ratio,
        ratio,
        ratio,
        ratioMargin,
        ratioMargin,
        ratioMargin,
        peakSizeBytes,
        slowReadBytes,
        slowWriteBytes,
        fastWriteBytes,
        cost);
  }
}
