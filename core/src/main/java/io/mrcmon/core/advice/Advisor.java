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
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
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
  private final AdviceInForce inForce;

  public Advisor(
      List<Curve> curves,
      VolumeSettings settings,
      @Nullable TunerReport trials,
      int blockSize,
      AdviceInForce inForce) {
    runnable = curves.stream().filter(Advisor::isRunnable).toList();
    this.settings = settings;
    this.trials = trials;
    this.blockSize = blockSize;
    this.inForce = inForce.settings().equals(settings) ? inForce : AdviceInForce.NONE;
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
    KneesAndCliffs shape = new KneesAndCliffs(curve, null, null);
    Advice.Sizing size = sizing(curve, null);
    Advice.Choice policy =
        fromCurves(curve, Advisor::meanMissRatio, "averaged over the modelled sizes", false);
    String summary = size != null ? size.reason() : policy.reason();
    return new Advice(
        Advice.Status.NO_CACHE_SIZE,
        summary,
        null,
        null,
        null,
        null,
        policy,
        null,
        size,
        null,
        shape.knees(),
        shape.cliffs(),
        null,
        null);
  }

  private Advice atSize(Curve curve, long sizeBytes, long references) {
    // Trials that began long after the curves are still filling, and overstate every miss ratio.
    TunerReport warm = trials != null && trials.references() >= warmUp(references) ? trials : null;
    double current = rounded(warm != null ? warm.missRatio() : curve.missRatioAt(sizeBytes));
    KneesAndCliffs shape = new KneesAndCliffs(curve, sizeBytes, current);
    Advice.Sizing size = sizing(curve, current);
    TuningSteps steps =
        warm != null
            ? new TuningSteps(warm, settings.policy(), sizeBytes, current)
            : new TuningSteps(
                fromCurves(
                    curve, c -> c.missRatioAt(sizeBytes), "at " + Sizes.format(sizeBytes), true),
                settings.policy(),
                isOwn(curve));
    double hullGain = warm != null ? warm.hullGain() : current - curve.hullAt(sizeBytes);
    return new Advice(
        Advice.Status.READY,
        summary(steps, size, current, sizeBytes),
        current,
        steps.run().gain(),
        rounded(Math.max(0, hullGain)),
        steps.run(),
        steps.policy(),
        steps.parameters(),
        size,
        steps.slide(),
        shape.knees(),
        shape.cliffs(),
        null,
        null);
  }

  private Advice.@Nullable Sizing sizing(Curve curve, @Nullable Double current) {
    Double target = settings.targetMissRatio();
    return target == null
        ? null
        : new SizeForTarget(curve, current).find(target, inForce.sizeBytes(), blockSize);
  }

  /**
   * The references after which trials are trusted: half the volume's life, or ten times the cache's
   * blocks.
   */
  private long warmUp(long references) {
    long sizeBlocks = Objects.requireNonNullElse(settings.sizeBytes(), 0L) / blockSize;
    return Math.max(MIN_REFERENCES, Math.min(references / 2, 10 * sizeBlocks));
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
            .filter(c -> c.policy().equals(inForce.policy()))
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
        : curve.points().stream().mapToDouble(Point::margin).average().orElse(0) / 2;
  }

  private static double meanMissRatio(Curve curve) {
    return curve.points().stream().mapToDouble(Point::missRatio).average().orElse(1);
  }

  private String summary(
      TuningSteps steps, Advice.@Nullable Sizing size, double current, long sizeBytes) {
    boolean missed = size != null && Boolean.FALSE.equals(size.metToday());
    if (steps.reason() != null) {
      return steps.reason();
    }
    if (size != null
        && (missed || (size.sizeBytes() != null && size.sizeBytes() <= sizeBytes / 2))) {
      return size.reason();
    }
    return "Keep %s at %s: it misses %s, and no change at this size is proven better."
        .formatted(settings.policy(), Sizes.format(sizeBytes), percent(current));
  }
}
