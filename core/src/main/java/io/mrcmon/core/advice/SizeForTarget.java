package io.mrcmon.core.advice;

import static io.mrcmon.core.advice.Percentages.percent;
import static io.mrcmon.core.curves.Smoother.rounded;

import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.Point;
import io.mrcmon.core.models.trials.Gain;
import io.mrcmon.core.support.units.Sizes;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the smallest size on a curve that meets a target miss ratio. */
final class SizeForTarget {
  private final Curve curve;
  private final @Nullable Double current;

  /**
   * @param current the miss ratio at the cache's present size, if that is known
   */
  SizeForTarget(Curve curve, @Nullable Double current) {
    this.curve = curve;
    this.current = current;
  }

  /**
   * @param advisedBytes the size last advised, or 0. It is kept unless it misses the target or a
   *     smaller one clearly meets it, so that noise does not move the advice.
   */
  Advice.Sizing find(double target, long advisedBytes, int blockSize) {
    Boolean metToday = current == null ? null : current <= target;
    Long smallest = smallestFor(target, blockSize);
    double noise = Math.max(Gain.WORTHWHILE, curve.marginAt(advisedBytes));
    Long clearlySmallest = smallestFor(target - noise, blockSize);
    if (advisedBytes > 0
        && curve.missRatioAt(advisedBytes) <= target
        && (clearlySmallest == null || clearlySmallest >= advisedBytes)) {
      smallest = advisedBytes;
    }
    if (smallest == null) {
      Point best = Collections.min(curve.points(), Comparator.comparingDouble(Point::missRatio));
      String reason =
          "No modelled size meets the target of %s under %s: the best, %s, misses %s."
              .formatted(
                  percent(target),
                  curve.policy(),
                  Sizes.format(best.sizeBytes()),
                  percent(best.missRatio()));
      return new Advice.Sizing(
          target,
          null,
          metToday,
          best.missRatio(),
          Advice.gainOver(current, best.missRatio()),
          reason);
    }
    double ratio = rounded(curve.missRatioAt(smallest));
    String reason =
        "%s is the smallest size known to meet the target of %s under %s."
            .formatted(Sizes.format(smallest), percent(target), curve.policy());
    return new Advice.Sizing(
        target, smallest, metToday, ratio, Advice.gainOver(current, ratio), reason);
  }

  /** Between two sizes it is safe to interpolate only where the curve is convex. */
  private @Nullable Long smallestFor(double target, int blockSize) {
    Point before = null;
    for (Point point : curve.points()) {
      if (point.missRatio() <= target) {
        if (before == null
            || !curve.hull().containsAll(List.of(before.sizeBytes(), point.sizeBytes()))) {
          return point.sizeBytes();
        }
        double along = (before.missRatio() - target) / (before.missRatio() - point.missRatio());
        double extra = along * (point.sizeBytes() - before.sizeBytes());
        return before.sizeBytes() + (long) Math.ceil(extra / blockSize) * blockSize;
      }
      before = point;
    }
    return null;
  }
}
