package io.mrcmon.core.advice;

import static io.mrcmon.core.advice.Percentages.percent;
import static io.mrcmon.core.curves.Smoother.rounded;

import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.CurveKind;
import io.mrcmon.core.curves.Point;
import io.mrcmon.core.curves.WindowCounts;
import io.mrcmon.core.support.units.Sizes;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The advice on a cache's size. It rests on the planning window, so one burst does not move it. */
final class SizeAdvice {
  // Shrinking may add this share to the misses, within the two bounds.
  private static final double LOSS_SHARE = 0.05;
  private static final double LEAST_LOSS = 0.001;
  private static final double MOST_LOSS = 0.005;

  /** A cache is too large when at least this share of it can go. */
  private static final double WORTH_FREEING = 0.25;

  /** Under this share of cold misses, nothing is said of them. */
  private static final double NOTABLE = 0.01;

  // Growth by more than this factor waits so long, while the misses are within that factor of the
  // target.
  private static final double LEAP = 1.25;
  private static final Duration LEAP_WAIT = Duration.ofMinutes(5);
  private static final double NEAR_MISS = 1.1;

  /** Of the real cache over the window; null while its size is unknown. */
  final @Nullable Double missRatio;

  final Advice.@Nullable Sizing sizing;
  final Advice.@Nullable Shrink shrink;
  final Advice.Limits limits;
  final KneesAndCliffs shape;

  private final VolumeOutlook volume;
  private final Curve published;
  private final Curve curve;
  private final @Nullable Long sizeBytes;
  private final int stepBytes;
  private final String period;

  /** Whether the curve is level from its last point on. */
  private final boolean complete;

  /**
   * Works out the advice.
   *
   * @param published the curve that stands for the volume's cache
   * @param sizeBytes of that cache; null if unknown
   * @param stepBytes what advised sizes are rounded up to
   * @param mayShrink false while other settings might put the idle space to use
   */
  SizeAdvice(
      VolumeOutlook volume,
      Curve published,
      @Nullable Long sizeBytes,
      int stepBytes,
      boolean mayShrink) {
    this.volume = volume;
    this.published = published;
    this.sizeBytes = sizeBytes;
    this.stepBytes = stepBytes;
    curve = published.overWindow(volume.footprintBytes());
    period = curve.period().inWords();
    complete = lastBytes(curve) >= volume.footprintBytes() && (!isReal() || endsLevel());
    missRatio = sizeBytes == null ? null : rounded(curve.missRatioAt(sizeBytes));
    shape = new KneesAndCliffs(curve, complete, sizeBytes, missRatio);
    Double target = volume.settings().targetMissRatio();
    sizing = target == null ? null : sizingFor(target);
    boolean mustGrow =
        sizing != null && sizing.sizeBytes() != null && Boolean.FALSE.equals(sizing.metToday());
    shrink = sizeBytes == null || !mayShrink || mustGrow ? null : shrinkFrom(sizeBytes);
    limits = findLimits();
  }

  /** As in {@code So far, 1 GiB of lru misses 12.5%.} Only for a cache of known size. */
  String today() {
    return "%s, %s of %s misses %s."
        .formatted(
            Character.toUpperCase(period.charAt(0)) + period.substring(1),
            Sizes.format(Objects.requireNonNull(sizeBytes)),
            curve.policy(),
            percent(Objects.requireNonNull(missRatio)));
  }

  /** Why the cache should have another size; empty if it should not. */
  Optional<String> headline() {
    if (sizing != null) {
      Long needed = sizing.sizeBytes();
      if (!Boolean.TRUE.equals(sizing.metToday())
          || (needed != null && sizeBytes != null && needed <= sizeBytes / 2)) {
        return Optional.of(sizing.reason());
      }
    }
    return Optional.ofNullable(shrink)
        .map(each -> each.reason() + (limits.tooShort() ? " Check again on more input." : ""));
  }

  private Advice.Sizing sizingFor(double target) {
    SizeForTarget search = new SizeForTarget(curve, stepBytes);
    long advisedBytes = volume.standing().sizeBytes();
    Long needed = search.steadyFor(target, advisedBytes);
    Long smallest =
        needed != null && waitsToGrow(needed, target) ? Long.valueOf(advisedBytes) : needed;
    double ratio =
        smallest == null ? search.best().missRatio() : rounded(curve.missRatioAt(smallest));
    String aim = "the target of %s under %s %s".formatted(percent(target), curve.policy(), period);
    String reason =
        needed != null && smallest != null
            ? reasonFor(smallest, needed, search.smallestFor(target), aim)
            : complete
                ? "No size meets %s: %s miss at any size.".formatted(aim, percent(ratio))
                : "No modelled size meets %s: the best, %s, misses %s."
                    .formatted(aim, Sizes.format(search.best().sizeBytes()), percent(ratio));
    if (smallest != null && isReal() && slowLoadAt(smallest) > 1 + CacheEffect.NEGLIGIBLE) {
      reason +=
          " But at that size it does harm: the slow device has "
              + percent(slowLoadAt(smallest))
              + " of its load with no cache.";
    }
    return new Advice.Sizing(
        target,
        smallest,
        missRatio == null ? null : missRatio <= target,
        ratio,
        Advice.gainOver(missRatio, ratio),
        reason,
        volume.busiestHour().apply(published).map(hour -> busiestHour(hour, target)).orElse(null));
  }

  /**
   * A burst's misses come before its hits, so a window that ends in one can ask for far more than
   * it does a minute later. While the advised size misses by little, such a leap must first last.
   */
  private boolean waitsToGrow(long neededBytes, double target) {
    AdviceInForce standing = volume.standing();
    Instant now = volume.lastEvent();
    return now != null
        && standing.sizeBytes() > 0
        && neededBytes > LEAP * standing.sizeBytes()
        && curve.missRatioAt(standing.sizeBytes()) <= NEAR_MISS * target
        && now.isBefore(Objects.requireNonNullElse(standing.missedSince(), now).plus(LEAP_WAIT));
  }

  /**
   * @param neededBytes more than is advised, while the advice waits to grow
   * @param barelyBytes the smallest size that meets the target
   */
  private static String reasonFor(
      long advisedBytes, long neededBytes, @Nullable Long barelyBytes, String aim) {
    String advised = Sizes.format(advisedBytes);
    if (neededBytes > advisedBytes) {
      return "%s has just begun to miss %s. If that lasts, it takes %s."
          .formatted(advised, aim, Sizes.format(neededBytes));
    }
    return barelyBytes != null && advisedBytes > SizeForTarget.MAX_EXCESS * barelyBytes
        ? "%s meets %s with some room; the curve is flat there, and %s only just does."
            .formatted(advised, aim, Sizes.format(barelyBytes))
        : "%s is the smallest size known to meet %s.".formatted(advised, aim);
  }

  private Advice.BusiestHour busiestHour(WindowCounts.BusiestHour hour, double target) {
    Curve ofHour = hour.curve().overWindow(volume.footprintBytes());
    SizeForTarget search = new SizeForTarget(ofHour, stepBytes);
    Long smallest = search.smallestFor(target);
    double ratio =
        smallest == null ? search.best().missRatio() : rounded(ofHour.missRatioAt(smallest));
    Instant until =
        Objects.requireNonNullElse(volume.lastEvent(), Instant.EPOCH)
            .minus(hour.endedMicrosAgo(), ChronoUnit.MICROS);
    String reason =
        smallest != null
            ? "The busiest hour needs " + Sizes.format(smallest) + " for the same target."
            : "In the busiest hour no modelled size meets the target: the best misses "
                + percent(ratio)
                + ".";
    return new Advice.BusiestHour(until, ofHour.period().references(), smallest, ratio, reason);
  }

  private Advice.@Nullable Shrink shrinkFrom(long todayBytes) {
    // Below a cliff the space is idle too, but a split or another policy can put it to use.
    if ((!complete && todayBytes > lastBytes(curve))
        || shape.cliffs().stream().anyMatch(Advice.Cliff::current)) {
      return null;
    }
    double today = curve.missRatioAt(todayBytes);
    double allowed = today + Math.max(LEAST_LOSS, Math.min(MOST_LOSS, LOSS_SHARE * today));
    Double target = volume.settings().targetMissRatio();
    Long smallest =
        new SizeForTarget(curve, stepBytes)
            .smallestFor(target != null && today <= target ? Math.min(target, allowed) : allowed);
    if (smallest != null && isReal()) {
      smallest = keepingTheLoad(smallest, todayBytes);
    }
    if (smallest == null || smallest > (1 - WORTH_FREEING) * todayBytes) {
      return null;
    }
    double ratio = rounded(curve.missRatioAt(smallest));
    String reason =
        "The cache is too large: %s of its %s can go. %s misses %s %s, against %s."
            .formatted(
                Sizes.format(todayBytes - smallest),
                Sizes.format(todayBytes),
                Sizes.format(smallest),
                percent(ratio),
                period,
                percent(today));
    return new Advice.Shrink(
        smallest, todayBytes - smallest, ratio, rounded(ratio - today), reason);
  }

  /**
   * The least size from this one up that loads the slow device about as today's does. Writes count
   * there too.
   */
  private long keepingTheLoad(long leastBytes, long todayBytes) {
    double allowed = (1 + CacheEffect.NEGLIGIBLE) * slowLoadAt(todayBytes) + LEAST_LOSS;
    return Stream.concat(Stream.of(leastBytes), curve.points().stream().map(Point::sizeBytes))
        .filter(size -> size >= leastBytes && slowLoadAt(size) <= allowed)
        .findFirst()
        .orElse(todayBytes);
  }

  /** Only for a real cache. */
  double slowLoadAt(long atBytes) {
    return rounded(curve.at(atBytes, point -> Objects.requireNonNull(point.cost()).slowLoad(), 1));
  }

  private boolean isReal() {
    return curve.kind() == CurveKind.REAL_CACHE;
  }

  /**
   * A real cache may need many times the footprint, so only its curve can show that more would not
   * help.
   */
  private boolean endsLevel() {
    List<Point> points = curve.points();
    return points.size() > 1
        && Math.abs(
                points.get(points.size() - 2).missRatio()
                    - points.get(points.size() - 1).missRatio())
            <= LEAST_LOSS;
  }

  private Advice.Limits findLimits() {
    Double cold = complete ? new SizeForTarget(curve, stepBytes).best().missRatio() : null;
    List<String> reasons = new ArrayList<>();
    if (cold != null && cold >= NOTABLE) {
      String what =
          isReal()
              ? "of reads miss at any size %s, being first reads or ones that the cache passes by."
              : "of references miss at any size %s: no cache avoids these cold misses.";
      reasons.add(percent(cold) + " " + what.formatted(period));
    }
    // Only a volume that began within the window was cold in it for lack of data.
    long askedBytes =
        sizeBytes != null
            ? sizeBytes
            : sizing != null && sizing.sizeBytes() != null
                ? sizing.sizeBytes()
                : lastBytes(published);
    boolean neverFilled = askedBytes > volume.footprintBytes();
    boolean asked =
        sizeBytes != null
            || (sizing != null && sizing.sizeBytes() != null)
            || askedBytes > 2 * volume.footprintBytes();
    boolean mostlyCold =
        cold != null && cold >= NOTABLE && 2 * cold > curve.missRatioAt(askedBytes);
    boolean tooShort = asked && curve.period().wholeLife() && (neverFilled || mostlyCold);
    if (tooShort) {
      reasons.add(
          "The input is too short to judge %s: %s. More may show more reuse, and --warm-up leaves out the cold start."
              .formatted(
                  Sizes.format(askedBytes),
                  neverFilled
                      ? "it touches only " + Sizes.format(volume.footprintBytes())
                      : "most misses at that size are cold"));
    }
    return new Advice.Limits(cold, tooShort, reasons);
  }

  private static long lastBytes(Curve curve) {
    return curve.points().get(curve.points().size() - 1).sizeBytes();
  }
}
