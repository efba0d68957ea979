package io.mrcmon.core.advice;

import io.mrcmon.core.models.real.Devices;
import io.mrcmon.core.models.real.Prediction;
import io.mrcmon.core.models.real.TrialResults;
import io.mrcmon.core.models.real.spec.CacheCommands;
import io.mrcmon.core.models.real.spec.Knob;
import io.mrcmon.core.models.real.spec.RealCache;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.models.trials.Gain;
import io.mrcmon.core.support.units.Sizes;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among the settings that were raced against a real cache. They are ranked by the slow
 * device's load, since a cache can hit more often and still make that device work harder.
 */
public final class RealCacheSteps {
  static final String WRITE_BACK_RISK =
      "In write-back mode, written data is only on the fast device until it is cleaned."
          + " If that device fails, the data is lost, and the volume may be corrupt. Mirror it.";

  /** The models are off by a few percent, so a step must take this share off the load. */
  private static final double LEAST_GAIN = 0.05;

  /** A step that empties the cache must also pay for filling it again. */
  private static final double LEAST_GAIN_IF_EMPTIED = 0.1;

  /** A step that only spares a worn device must take this share off its writes. */
  private static final double LEAST_WEAR_SAVED = 0.25;

  private final RealCacheSpec own;
  private final Prediction today;
  private final List<TrialResults.Candidate> candidates;
  private final String inForce;
  private final String period;
  private final TrialResults.@Nullable Candidate advised;

  /**
   * Makes the choice.
   *
   * @param inForce the settings last advised, which stay until others are clearly better
   */
  public RealCacheSteps(RealCacheSpec own, TrialResults trials, Devices devices, String inForce) {
    this.own = own;
    this.inForce = inForce;
    period = CacheEffect.periodOf(trials.own());
    today = trials.own().recent();
    boolean trusted = trials.warm() && trials.requests() >= Advisor.MIN_REFERENCES;
    candidates =
        trials.candidates().stream()
            .filter(candidate -> trusted)
            .sorted(Comparator.comparingDouble(candidate -> -candidate.loadGain().value()))
            .toList();
    advised =
        lightest()
            .or(() -> CacheEffect.wearsOut(today, devices) ? gentlest() : Optional.empty())
            .orElse(null);
  }

  /** What the advised step gives; empty if the cache should stay as it is. */
  public Optional<Prediction> advised() {
    return Optional.ofNullable(advised).map(TrialResults.Candidate::prediction);
  }

  /** Every step that was tried: the advised one, and then the others by their gain. */
  List<Advice.Step> all(@Nullable Double target) {
    return candidates.stream()
        .map(candidate -> step(candidate, target))
        .sorted(Comparator.comparing(step -> !step.advised()))
        .toList();
  }

  private Optional<TrialResults.Candidate> lightest() {
    List<TrialResults.Candidate> proven =
        candidates.stream().filter(each -> !addsRisk(each) && isProven(each)).toList();
    if (proven.isEmpty()) {
      return Optional.empty();
    }
    double lead = proven.get(0).loadGain().value() - LEAST_GAIN / 2 * today.slowLoad();
    return proven.stream()
        .filter(each -> isInForce(each) && each.loadGain().value() >= lead)
        .findFirst()
        .or(() -> Optional.of(proven.get(0)));
  }

  private Optional<TrialResults.Candidate> gentlest() {
    return candidates.stream()
        .filter(
            each -> !addsRisk(each) && each.loadGain().value() >= -LEAST_GAIN * today.slowLoad())
        .filter(
            each ->
                each.prediction().fastWriteBytes()
                    <= (1 - LEAST_WEAR_SAVED) * today.fastWriteBytes())
        .min(Comparator.comparingLong(each -> each.prediction().fastWriteBytes()));
  }

  /** New advice needs a clear win. Advice in force needs only half of one. */
  private boolean isProven(TrialResults.Candidate candidate) {
    double least =
        (knobOf(candidate).emptiesCache() ? LEAST_GAIN_IF_EMPTIED : LEAST_GAIN) * today.slowLoad();
    Gain gain = candidate.loadGain();
    return isInForce(candidate)
        ? gain.value() > least / 2
        : gain.exceedsNoise() && gain.value() > least;
  }

  private boolean isInForce(TrialResults.Candidate candidate) {
    return candidate.prediction().policy().equals(inForce);
  }

  /** Only the operator can accept write-back's risk, so it is offered and never advised. */
  private boolean addsRisk(TrialResults.Candidate candidate) {
    return specOf(candidate).writesBack() && !own.writesBack();
  }

  private Advice.Step step(TrialResults.Candidate candidate, @Nullable Double target) {
    boolean breaksTarget =
        target != null
            && today.missRatio() <= target
            && candidate.prediction().missRatio() > target;
    Prediction after = candidate.prediction();
    RealCacheSpec spec = specOf(candidate);
    Knob knob = knobOf(candidate);
    String value = spec.value(knob.name());
    boolean isAdvised = candidate.equals(advised);
    String reason =
        (isAdvised
                    ? "Set %s=%s: over %s, that would have taken"
                    : "%s=%s, over %s, would have taken")
                .formatted(knob.name(), value, period)
            + " the slow device's load "
            + Percentages.fall(today.slowLoad(), after.slowLoad())
            + ", read misses "
            + Percentages.fall(today.missRatio(), after.missRatio())
            + ", and writes to the fast device from "
            + Sizes.format(today.fastWriteBytes())
            + " to "
            + Sizes.format(after.fastWriteBytes())
            + (breaksTarget ? ". It would no longer meet the target. " : ". ")
            + (knob.emptiesCache() ? emptying(own) : "It keeps the cached data.");
    return new Advice.Step(
        knob.name(),
        value,
        spec.label(),
        after.sizeBytes(),
        isAdvised,
        knob.emptiesCache(),
        spec.writesBack() ? WRITE_BACK_RISK : null,
        CacheCommands.change(knob, own, spec, after.sizeBytes()),
        after.missRatio(),
        after.slowLoad(),
        reason);
  }

  /** What an operator must know before a step that takes the cache apart. */
  static String emptying(RealCacheSpec spec) {
    return spec.cache() == RealCache.DM_CACHE
        ? "It empties the cache. The command is for a cachevol; a cache pool must be made anew."
        : "It empties the cache, and detaches any other volume that shares it.";
  }

  private Knob knobOf(TrialResults.Candidate candidate) {
    return own.differences(specOf(candidate)).get(0);
  }

  private static RealCacheSpec specOf(TrialResults.Candidate candidate) {
    return RealCacheSpec.parse(candidate.prediction().policy());
  }
}
