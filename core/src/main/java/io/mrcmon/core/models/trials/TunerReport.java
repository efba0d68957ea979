package io.mrcmon.core.models.trials;

import io.mrcmon.core.support.table.Split;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the trials at a volume's real size show.
 *
 * @param references those seen since the size or the policy last changed
 * @param missRatio smoothed, of the untuned cache
 * @param hullGain how far that lies above the hull
 * @param trialMissRatio of the untuned cache over the longer memory of the trials, to which the
 *     proposals' gains refer
 * @param forecast null unless a smaller size has a winner while the real size cannot yet tell
 * @param parameters null if the policy has none to tune
 * @param slide null unless the size is on a cliff and the policy can be split
 */
public record TunerReport(
    long references,
    double missRatio,
    double hullGain,
    double trialMissRatio,
    Proposal policy,
    @Nullable Forecast forecast,
    @Nullable Proposal parameters,
    @Nullable SlideProposal slide) {

  /**
   * Trials that began long after the volume's curves are still filling, and overstate every miss
   * ratio. They are trusted after half the volume's life, or ten times the cache's blocks.
   */
  public boolean areWarm(long volumeReferences, long sizeBlocks) {
    return references >= Math.min(volumeReferences / 2, 10 * sizeBlocks);
  }

  /** Which steps a cache is willing to take. */
  public enum Scope {
    NONE,
    PARAMS,
    SLIDE,
    POLICY,
    ALL
  }

  /**
   * What a cache should run.
   *
   * @param gain over the untuned cache
   */
  public record Step(Scope kind, String policy, Split split, double gain) {}

  /**
   * What a cache that follows the advice should run: the forecast, or else the {@link #provenStep}.
   */
  public Step step(Scope scope, String own) {
    return forecast != null && (scope == Scope.POLICY || scope == Scope.ALL)
        ? new Step(Scope.POLICY, forecast.policy(), Split.NONE, forecast.gain())
        : provenStep(scope, own);
  }

  /**
   * The best step that the guards allow. Steps are not combined, since each was tried alone.
   *
   * @param own the volume's own policy
   */
  public Step provenStep(Scope scope, String own) {
    List<Step> steps = new ArrayList<>();
    if (parameters != null && parameters.active()) {
      steps.add(new Step(Scope.PARAMS, parameters.policy(), Split.NONE, parameters.gain().value()));
    }
    if (policy.active()) {
      steps.add(new Step(Scope.POLICY, policy.policy(), Split.NONE, policy.gain().value()));
    }
    if (slide != null && slide.active()) {
      steps.add(new Step(Scope.SLIDE, own, slide.split(), slide.guardGain().value()));
    }
    return steps.stream()
        .filter(step -> scope == Scope.ALL || step.kind() == scope)
        .max(Comparator.comparingDouble(Step::gain))
        .orElse(new Step(Scope.NONE, own, Split.NONE, 0));
  }
}
