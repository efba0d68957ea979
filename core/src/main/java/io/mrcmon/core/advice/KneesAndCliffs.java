package io.mrcmon.core.advice;

import static io.mrcmon.core.advice.Percentages.fall;
import static io.mrcmon.core.advice.Percentages.percent;
import static io.mrcmon.core.curves.Smoother.rounded;

import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.Point;
import io.mrcmon.core.models.trials.Gain;
import io.mrcmon.core.support.units.Sizes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Finds the knees and cliffs of a curve, and the smallest size that meets a target. */
final class KneesAndCliffs {
  /** A feature that moves the miss ratio by less than this is not worth naming. */
  private static final double NOTABLE = 0.02;

  /** The doubling after a knee gains at most this share of what the one before it gained. */
  private static final double KNEE_RATIO = 1.0 / 3;

  private static final int MAX_KNEES = 3;

  private final Curve curve;
  private final @Nullable Long sizeBytes;
  private final @Nullable Double current;

  /**
   * @param sizeBytes the real size, if known
   * @param current the miss ratio there
   */
  KneesAndCliffs(Curve curve, @Nullable Long sizeBytes, @Nullable Double current) {
    this.curve = curve;
    this.sizeBytes = sizeBytes;
    this.current = current;
  }

  /** The sharpest corners of the hull, at least a doubling apart. */
  List<Advice.Knee> knees() {
    long first = curve.points().get(0).sizeBytes();
    List<Long> candidates =
        curve.hull().stream()
            .filter(size -> size >= 2 * first && sharpness(size) > 0)
            .sorted(Comparator.comparingDouble(size -> -sharpness(size)))
            .toList();
    TreeSet<Long> chosen = new TreeSet<>();
    for (long size : candidates) {
      if (chosen.size() < MAX_KNEES && chosen.subSet(size / 2, 2 * size + 1).isEmpty()) {
        chosen.add(size);
      }
    }
    return chosen.stream().map(this::knee).toList();
  }

  private double sharpness(long size) {
    double before = curve.missRatioAt(size / 2) - curve.missRatioAt(size);
    double after = curve.missRatioAt(size) - curve.missRatioAt(2 * size);
    boolean knee = before >= NOTABLE && after <= KNEE_RATIO * before;
    // Of two sizes on one plateau, the smaller is the knee.
    return knee ? before - after - 1e-3 * Math.log((double) size) + 1 : 0;
  }

  private Advice.Knee knee(long size) {
    double ratio = curve.missRatioAt(size);
    String reason =
        "Under %s, %s misses %s; half of that misses %s and double still %s."
            .formatted(
                curve.policy(),
                Sizes.format(size),
                percent(ratio),
                percent(curve.missRatioAt(size / 2)),
                percent(curve.missRatioAt(2 * size)));
    return new Advice.Knee(size, ratio, gain(ratio), reason);
  }

  /** The edges of the hull above which the curve rises notably. */
  List<Advice.Cliff> cliffs() {
    List<Advice.Cliff> cliffs = new ArrayList<>();
    for (int i = 1; i < curve.hull().size(); i++) {
      long from = curve.hull().get(i - 1);
      long to = curve.hull().get(i);
      double ratio = curve.missRatioAt(to);
      double drop = curve.missRatioAt(from) - ratio;
      if (drop > 0 && risesAbove(from, to, ratio, drop)) {
        boolean here = sizeBytes != null && sizeBytes > from && sizeBytes < to;
        String reason =
            "Under %s, misses fall %s between %s and %s, mostly at the far end."
                .formatted(
                    curve.policy(),
                    fall(ratio + drop, ratio),
                    Sizes.format(from),
                    Sizes.format(to));
        cliffs.add(new Advice.Cliff(from, to, ratio, rounded(drop), gain(ratio), here, reason));
      }
    }
    return cliffs;
  }

  private boolean risesAbove(long from, long to, double ratio, double drop) {
    for (Point point : curve.points()) {
      double hull = ratio + drop * (to - point.sizeBytes()) / (to - from);
      if (point.sizeBytes() > from
          && point.sizeBytes() < to
          && point.missRatio() - hull > Math.max(NOTABLE, point.margin())) {
        return true;
      }
    }
    return false;
  }

  /**
   * @param standingBytes the size last advised, or 0; it stays while it is right within the noise
   */
  Advice.Sizing size(double target, long standingBytes, int blockSize) {
    Boolean metToday = current == null ? null : current <= target;
    Long smallest = smallestFor(target, blockSize);
    double noise = Math.max(Gain.WORTHWHILE, curve.marginAt(standingBytes));
    Long clearlySmallest = smallestFor(target - noise, blockSize);
    if (standingBytes > 0
        && curve.missRatioAt(standingBytes) <= target
        && (clearlySmallest == null || clearlySmallest >= standingBytes)) {
      smallest = standingBytes;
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
          target, null, metToday, best.missRatio(), gain(best.missRatio()), reason);
    }
    double ratio = rounded(curve.missRatioAt(smallest));
    String reason =
        "%s is the smallest size known to meet the target of %s under %s."
            .formatted(Sizes.format(smallest), percent(target), curve.policy());
    return new Advice.Sizing(target, smallest, metToday, ratio, gain(ratio), reason);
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

  private @Nullable Double gain(double ratio) {
    return current == null ? null : rounded(current - ratio);
  }
}
