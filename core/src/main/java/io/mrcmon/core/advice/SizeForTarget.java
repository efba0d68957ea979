package io.mrcmon.core.advice;

import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.Point;
import java.util.Collections;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Finds the smallest size on a curve that meets a miss ratio. */
final class SizeForTarget {
  /** A point this close to the hull counts as on it, since sampling alone moves it as far. */
  private static final double NEAR_HULL = 0.005;

  /** Advice in force stays only while it is at most this many times the smallest size. */
  private static final double MAX_EXCESS = 1.05;

  private final Curve curve;
  private final int stepBytes;

  /**
   * @param stepBytes a size between two points is a whole number of these above the first
   */
  SizeForTarget(Curve curve, int stepBytes) {
    this.curve = curve;
    this.stepBytes = stepBytes;
  }

  /**
   * Null if no size does. Between two sizes it is safe to interpolate only where the curve is
   * convex.
   */
  @Nullable Long smallestFor(double target) {
    Point before = null;
    for (Point point : curve.points()) {
      if (point.missRatio() <= target) {
        if (before == null || !isNearHull(before) || !isNearHull(point)) {
          return point.sizeBytes();
        }
        double along = (before.missRatio() - target) / (before.missRatio() - point.missRatio());
        double extra = along * (point.sizeBytes() - before.sizeBytes());
        return Math.min(
            point.sizeBytes(),
            before.sizeBytes() + (long) Math.ceil(extra / stepBytes) * stepBytes);
      }
      before = point;
    }
    return null;
  }

  /**
   * The same, but noise does not move it.
   *
   * @param advisedBytes the size last advised, or 0. It stays while it meets the target and is not
   *     much too large.
   */
  @Nullable Long steadyFor(double target, long advisedBytes) {
    Long smallest = smallestFor(target);
    boolean stays =
        smallest != null
            && advisedBytes >= smallest
            && advisedBytes <= MAX_EXCESS * smallest
            && advisedBytes <= curve.points().get(curve.points().size() - 1).sizeBytes()
            && curve.missRatioAt(advisedBytes) <= target;
    return stays ? Long.valueOf(advisedBytes) : smallest;
  }

  /** The point with the lowest miss ratio; of equals, the smallest. */
  Point best() {
    return Collections.min(curve.points(), Comparator.comparingDouble(Point::missRatio));
  }

  private boolean isNearHull(Point point) {
    return point.missRatio() - curve.hullAt(point.sizeBytes()) <= NEAR_HULL;
  }
}
