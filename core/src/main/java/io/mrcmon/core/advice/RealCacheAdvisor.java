package io.mrcmon.core.advice;

import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.CurveKind;
import io.mrcmon.core.curves.Point;
import io.mrcmon.core.curves.Smoother;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.real.TrialResults;
import io.mrcmon.core.models.real.spec.CacheCommands;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.support.units.Sizes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes the advice for a volume with a real cache. It names only what that cache can do. */
public final class RealCacheAdvisor {
  /** Advised sizes are whole mebibytes, which every tool takes. */
  private static final int SIZE_STEP_BYTES = 1 << 20;

  private final VolumeOutlook volume;
  private final VolumeSettings settings;
  private final RealCacheSpec spec;
  private final @Nullable TrialResults trials;

  private RealCacheAdvisor(
      RealCacheSpec spec, VolumeOutlook volume, @Nullable TrialResults trials) {
    this.spec = spec;
    this.volume = volume;
    this.trials = trials;
    settings = volume.settings();
  }

  /** Empty for a volume whose policy is a textbook one, unless only real caches are modelled. */
  public static Optional<RealCacheAdvisor> of(VolumeOutlook volume, @Nullable TrialResults trials) {
    List<Curve> curves = volume.curves();
    Optional<RealCacheSpec> onlyKind =
        curves.stream().anyMatch(Curve::canRun)
            ? Optional.empty()
            : curves.stream()
                .filter(curve -> curve.kind() == CurveKind.REAL_CACHE)
                .findFirst()
                .map(curve -> RealCacheSpec.parse(curve.policy()));
    return volume
        .settings()
        .realCache()
        .or(() -> onlyKind)
        .map(spec -> new RealCacheAdvisor(spec, volume, trials));
  }

  public Advice advise() {
    Long sizeBytes = settings.realCache().isPresent() ? settings.sizeBytes() : null;
    Optional<String> refusal = sizeBytes == null ? Optional.empty() : spec.refusal(sizeBytes);
    Curve curve = Advisor.curveOf(spec.label(), volume.curves()).orElse(null);
    if (refusal.isPresent() || curve == null) {
      return Advice.none(
          "No advice: " + refusal.orElse(spec + " allows none of the modelled sizes") + ".");
    }
    long requests = Math.max(curve.references(), trials == null ? 0 : trials.requests());
    if (requests < Advisor.MIN_REFERENCES) {
      return Advice.none(
          "Too little data for advice: "
              + requests
              + " of "
              + Advisor.MIN_REFERENCES
              + " requests.");
    }
    return sizeBytes == null || trials == null
        ? withoutSize(curve)
        : atSize(curve, sizeBytes, trials);
  }

  private Advice withoutSize(Curve curve) {
    SizeAdvice size = new SizeAdvice(volume, curve, null, SIZE_STEP_BYTES, false);
    Point lightest =
        Collections.min(curve.points(), Comparator.comparingDouble(RealCacheAdvisor::slowLoad));
    String summary =
        size.sizing != null
            ? size.sizing.reason()
            : "At best, %s leaves the slow device %s of the load that it has with no cache; that takes %s."
                .formatted(
                    spec,
                    Percentages.percent(slowLoad(lightest)),
                    Sizes.format(lightest.sizeBytes()));
    return new Advice(
        Advice.Status.NO_CACHE_SIZE,
        summary,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        size.sizing,
        null,
        size.limits,
        null,
        size.shape.knees(),
        size.shape.cliffs(),
        null,
        List.of());
  }

  private Advice atSize(Curve curve, long sizeBytes, TrialResults results) {
    double current = Smoother.rounded(curve.missRatioAt(sizeBytes));

    Advice.Effect effect =
        results.warm() ? CacheEffect.of(results.own(), settings.devices()) : null;
    RealCacheSteps tried =
        new RealCacheSteps(spec, results, settings.devices(), volume.standing().policy());
    SizeAdvice size =
        new SizeAdvice(
            volume, curve, sizeBytes, SIZE_STEP_BYTES, results.warm() && tried.advised().isEmpty());
    List<Advice.Step> steps = new ArrayList<>(tried.all(settings.targetMissRatio()));
    Advice.Choice choice =
        choice(tried.advised().isPresent() ? steps.get(0) : null, results, current, sizeBytes);
    // The size was read from the curve of today's settings, so it waits until those are right.
    resize(curve, size, sizeBytes, !choice.change() && !size.limits.tooShort())
        .ifPresent(step -> steps.add(choice.change() ? 1 : 0, step));

    boolean warns = effect != null && effect.verdict() != Advice.Effect.Verdict.HELPS;
    List<String> summary =
        new ArrayList<>(List.of(effect != null && warns ? effect.reason() : size.today()));
    size.headline().filter(reason -> !choice.change()).ifPresent(summary::add);
    if (choice.change() || summary.size() == 1) {
      summary.add(choice.reason());
    }
    double gain = Smoother.rounded(current - choice.missRatio());
    return new Advice(
        Advice.Status.READY,
        String.join(" ", summary),
        current,
        size.missRatio,
        gain,
        null,
        new Advice.Run(choice.policy(), 0, 0, choice.missRatio(), gain),
        choice,
        choice,
        size.sizing,
        size.shrink,
        size.limits,
        null,
        size.shape.knees(),
        size.shape.cliffs(),
        effect,
        steps);
  }

  /**
   * The trials remember longer than the curve, so a step saves the same share of today's misses.
   */
  private Advice.Choice choice(
      Advice.@Nullable Step step, TrialResults results, double current, long sizeBytes) {
    if (step == null) {
      String why =
          results.warm()
              ? "no other safe setting is proven better"
              : "its other settings are still on trial";
      return new Advice.Choice(
          settings.policy(),
          false,
          current,
          0.0,
          "Keep %s at %s: %s.".formatted(spec, Sizes.format(sizeBytes), why));
    }
    double inTrials = results.own().recent().missRatio();
    double ratio =
        Smoother.rounded(
            inTrials == 0 ? step.missRatio() : Math.min(1, current * step.missRatio() / inTrials));
    return new Advice.Choice(
        step.policy(), true, ratio, Smoother.rounded(current - ratio), step.reason());
  }

  /** The step to another size, if the target calls for one or the cache is too large. */
  private Optional<Advice.Step> resize(
      Curve curve, SizeAdvice size, long todayBytes, boolean advised) {
    Long forTarget =
        size.sizing == null || !size.headline().equals(Optional.of(size.sizing.reason()))
            ? null
            : size.sizing.sizeBytes();
    Long sizeBytes =
        forTarget == null && size.shrink != null
            ? Long.valueOf(size.shrink.sizeBytes())
            : forTarget;
    if (sizeBytes == null) {
      return Optional.empty();
    }
    double missRatio = Smoother.rounded(curve.overWindow().missRatioAt(sizeBytes));
    String reason =
        "A resize from %s to %s would have taken read misses %s %s. %s"
            .formatted(
                Sizes.format(todayBytes),
                Sizes.format(sizeBytes),
                Percentages.fall(Objects.requireNonNull(size.missRatio), missRatio),
                curve.period().inWords(),
                RealCacheSteps.emptying(spec));
    return Optional.of(
        new Advice.Step(
            "size",
            Sizes.exact(sizeBytes),
            settings.policy(),
            sizeBytes,
            advised,
            true,
            spec.writesBack() ? RealCacheSteps.WRITE_BACK_RISK : null,
            CacheCommands.resize(spec, sizeBytes),
            missRatio,
            size.slowLoadAt(sizeBytes),
            reason));
  }

  private static double slowLoad(Point point) {
    return Objects.requireNonNull(point.cost()).slowLoad();
  }
}
