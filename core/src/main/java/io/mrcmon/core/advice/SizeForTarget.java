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

  /**
   * Where the curve is steep, advice in force stays only while it is at most this many times the
   * smallest size.
   */
  static final double MAX_EXCESS = 1.05;

  /** A curve is flat at a size if FLAT_STEP times that size misses under FLAT_GAIN less. */
  private static final double FLAT_STEP = 1.15;

  private static final double FLAT_GAIN = 0.01;

  /**
   * Where it is flat, a smaller size must beat the target by this much, or by its margin, to be
   * advised.
   */
  private static final double CLEAR_LEAD = 0.02;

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
    if (smallest == null
        || advisedBytes < smallest
        || advisedBytes > curve.points().get(curve.points().size() - 1).sizeBytes()
        || curve.missRatioAt(advisedBytes) > target) {
      return smallest;
    }
    // On a flat stretch the least change of the curve moves the smallest size a long way, and back.
    boolean flat =
        curve.missRatioAt(smallest) - curve.missRatioAt(Math.round(FLAT_STEP * smallest))
                < FLAT_GAIN
            && curve.missRatioAt(smallest) > target - CLEAR_LEAD;
    Long next =
        flat ? smallestFor(target - Math.max(CLEAR_LEAD, curve.marginAt(smallest))) : smallest;
    return next != null && MAX_EXCESS * next < advisedBytes ? next : Long.valueOf(advisedBytes);
  }

  /** The point with the lowest miss ratio; of equals, the smallest. */
  Point best() {
    return Collections.min(curve.points(), Comparator.comparingDouble(Point::missRatio));
  }

  private boolean isNearHull(Point point) {
    return point.missRatio() - curve.hullAt(point.sizeBytes()) <= NEAR_HULL;
  }
}
