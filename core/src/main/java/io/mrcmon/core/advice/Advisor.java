package io.mrcmon.core.advice;

import static io.mrcmon.core.advice.Percentages.fall;
import static io.mrcmon.core.advice.Percentages.percent;
import static io.mrcmon.core.curves.Smoother.rounded;

import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.CurveKind;
import io.mrcmon.core.curves.Point;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.models.trials.Gain;
import io.mrcmon.core.models.trials.TunerReport;
import io.mrcmon.core.support.units.Sizes;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes one epoch's advice from a volume's smoothed curves and its trials. */
public final class Advisor {
  /** With fewer references, nearly every miss is cold and the curves say little. */
  public static final long MIN_REFERENCES = 10_000;

  /** The curves of policies that a cache could run, at the volume's block size. */
  private final List<Curve> runnable;

  private final VolumeSettings settings;
  private final @Nullable TunerReport trials;
  private final int blockSize;
  private final VolumeOutlook volume;

  public Advisor(VolumeOutlook volume, @Nullable TunerReport trials) {
    this.volume = volume;
    this.trials = trials;
    runnable = volume.curves().stream().filter(Advisor::isRunnable).toList();
    settings = volume.settings();
    blockSize = volume.blockSize();
  }

  public Advice advise() {
    Curve curve = curveOf(settings.policy(), runnable).orElse(null);
    if (curve == null) {
      return Advice.none(
          "No advice: none of the modelled curves is of a policy that a cache can run.");
    }
    long references = curve.references();
    if (references < MIN_REFERENCES) {
      return Advice.none(
          "Too little data for advice: " + references + " of " + MIN_REFERENCES + " references.");
    }
    Long sizeBytes = settings.sizeBytes();
    return sizeBytes == null ? withoutSize(curve) : atSize(curve, sizeBytes, references);
  }

  private Advice withoutSize(Curve curve) {
    SizeAdvice size = new SizeAdvice(volume, curve, null, blockSize, false);
    Advice.Choice policy =
        fromCurves(
            curve,
            each -> meanMissRatio(each.overWindow()),
            "averaged over the modelled sizes " + curve.period().inWords(),
            false);
    return new Advice(
        Advice.Status.NO_CACHE_SIZE,
        size.headline().orElse(policy.reason()),
        null,
        null,
        null,
        null,
        null,
        policy,
        null,
        size.sizing,
        null,
        size.limits,
        null,
        size.shape.knees(),
        size.shape.cliffs(),
        null,
        null);
  }

  private Advice atSize(Curve curve, long sizeBytes, long references) {
    boolean trusted =
        trials != null
            && trials.references() >= MIN_REFERENCES
            && trials.areWarm(references, sizeBytes / blockSize);
    TunerReport warm = trusted ? trials : null;
    // One figure for one thing: the trials' own is used only where the curve has none.
    boolean onCurve =
        isOwn(curve)
            && curve.points().stream()
                .anyMatch(
                    point ->
                        point.sizeBytes() == sizeBytes / blockSize * blockSize
                            || Math.min(point.sizeBytes(), sizeBytes) >= volume.footprintBytes());
    double current =
        rounded(warm != null && !onCurve ? warm.missRatio() : curve.missRatioAt(sizeBytes));
    SizeAdvice size = new SizeAdvice(volume, curve, sizeBytes, blockSize, true);
    TuningSteps steps =
        warm != null
            ? new TuningSteps(warm, settings.policy(), sizeBytes, current)
            : new TuningSteps(
                fromCurves(
                    curve,
                    c -> c.missRatioAt(sizeBytes),
                    "lately at " + Sizes.format(sizeBytes),
                    true),
                settings.policy(),
                isOwn(curve));
    double hullGain = warm != null ? warm.hullGain() : current - curve.hullAt(sizeBytes);
    return new Advice(
        Advice.Status.READY,
        summary(steps, size),
        current,
        size.missRatio,
        steps.run().gain(),
        rounded(Math.max(0, hullGain)),
        steps.run(),
        steps.policy(),
        steps.parameters(),
        size.sizing,
        size.shrink,
        size.limits,
        steps.slide(),
        size.shape.knees(),
        size.shape.cliffs(),
        null,
        null);
  }

  /**
   * The curve that best stands for a policy: its own, else that of the same policy with other
   * parameters, else the first that a cache can run. Only its own stands for a real cache.
   */
  public static Optional<Curve> curveOf(String policy, List<Curve> curves) {
    if (RealCacheSpec.isNamedBy(policy)) {
      RealCacheSpec own = RealCacheSpec.parse(policy);
      return curves.stream()
          .filter(curve -> curve.kind() == CurveKind.REAL_CACHE && !curve.points().isEmpty())
          .filter(curve -> RealCacheSpec.parse(curve.policy()).equals(own))
          .findFirst();
    }
    PolicySpec wanted = PolicySpec.parse(policy);
    return curves.stream()
        .filter(Advisor::isRunnable)
        .min(Comparator.comparingInt(curve -> distance(wanted, PolicySpec.parse(curve.policy()))));
  }

  private static int distance(PolicySpec a, PolicySpec b) {
    return a.equals(b) ? 0 : a.name().equals(b.name()) ? 1 : 2;
  }

  private static boolean isRunnable(Curve curve) {
    return curve.canRun() && !curve.points().isEmpty();
  }

  private Advice.Choice fromCurves(
      Curve curve, ToDoubleFunction<Curve> score, String where, boolean sized) {
    if (!isOwn(curve)) {
      String reason =
          "%s is not among the modelled policies, so these figures are those of %s, and no switch is advised%s."
              .formatted(
                  settings.policy(), curve.policy(), sized ? " until its trials are warm" : "");
      return new Advice.Choice(
          settings.policy(),
          false,
          rounded(score.applyAsDouble(curve)),
          sized ? 0.0 : null,
          reason);
    }
    Curve incumbent =
        runnable.stream()
            .filter(c -> c.policy().equals(volume.standing().policy()))
            .findFirst()
            .orElse(curve);
    Curve leader = Collections.min(runnable, Comparator.comparingDouble(score));
    double lead = score.applyAsDouble(incumbent) - score.applyAsDouble(leader);
    Curve best =
        new Gain(lead, noise(leader) + noise(incumbent)).exceedsNoise() ? leader : incumbent;
    double today = score.applyAsDouble(curve);
    double ratio = Math.min(today, score.applyAsDouble(best));
    boolean change = ratio < today;
    String reason =
        change
            ? "%s cuts misses %s against %s, %s."
                .formatted(best.policy(), fall(today, ratio), curve.policy(), where)
            : "No policy is clearly better than %s, which misses %s %s."
                .formatted(curve.policy(), percent(today), where);
    return new Advice.Choice(
        change ? best.policy() : settings.policy(),
        change,
        rounded(ratio),
        sized ? rounded(today - ratio) : null,
        reason);
  }

  private boolean isOwn(Curve curve) {
    return PolicySpec.parse(curve.policy()).equals(PolicySpec.parse(settings.policy()));
  }

  private double noise(Curve curve) {
    Long sizeBytes = settings.sizeBytes();
    return sizeBytes != null
        ? curve.marginAt(sizeBytes)
        : comparable(curve).mapToDouble(Point::margin).average().orElse(0) / 2;
  }

  private double meanMissRatio(Curve curve) {
    return comparable(curve).mapToDouble(Point::missRatio).average().orElse(1);
  }

  /** The points at sizes that every policy has. LRU has more, which would tilt its mean. */
  private Stream<Point> comparable(Curve curve) {
    return curve.points().stream()
        .filter(point -> runnable.stream().allMatch(other -> hasSize(other, point.sizeBytes())));
  }

  private static boolean hasSize(Curve curve, long sizeBytes) {
    return curve.points().stream().anyMatch(point -> point.sizeBytes() == sizeBytes);
  }

  /** The size comes first, since that is what costs money. */
  private static String summary(TuningSteps steps, SizeAdvice size) {
    String change =
        Stream.concat(size.headline().stream(), Stream.ofNullable(steps.reason()))
            .collect(Collectors.joining(" "));
    return change.isEmpty()
        ? size.today() + " Keep it: no change at this size is proven better."
        : change;
  }
}
