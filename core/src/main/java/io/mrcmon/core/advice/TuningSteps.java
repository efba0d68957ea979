package io.mrcmon.core.advice;

import static io.mrcmon.core.advice.Percentages.fall;
import static io.mrcmon.core.advice.Percentages.percent;
import static io.mrcmon.core.curves.Smoother.rounded;

import io.mrcmon.core.models.trials.Forecast;
import io.mrcmon.core.models.trials.Gain;
import io.mrcmon.core.models.trials.Proposal;
import io.mrcmon.core.models.trials.SlideProposal;
import io.mrcmon.core.models.trials.TunerReport;
import io.mrcmon.core.support.table.Split;
import io.mrcmon.core.support.units.Sizes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The steps that a cache can take at its present size, in the advice's words. */
final class TuningSteps {
  private final Advice.Choice policy;
  private final Advice.@Nullable Choice parameters;
  private final Advice.@Nullable Slide slide;
  private final Advice.Run run;
  private final @Nullable String reason;

  /** From the curves alone, while the trials warm up. */
  TuningSteps(Advice.Choice policy, String own, boolean ownCurve) {
    this.policy = policy;
    parameters = null;
    slide = null;
    double gain = Objects.requireNonNullElse(policy.gain(), 0.0);
    run = new Advice.Run(policy.change() ? policy.policy() : own, 0, 0, policy.missRatio(), gain);
    reason = policy.change() || !ownCurve ? policy.reason() : null;
  }

  TuningSteps(TunerReport trials, String own, long sizeBytes, double current) {
    String at = " at " + Sizes.format(sizeBytes);
    Baseline base = new Baseline(current, trials.trialMissRatio());
    policy = withForecast(choice(trials.policy(), "policy", own, base, at), trials.forecast());
    Proposal tuned = trials.parameters();
    parameters = tuned == null ? null : choice(tuned, "setting", own, base, at);
    slide = trials.slide() == null ? null : slide(trials.slide(), base);
    TunerReport.Step step = trials.step(TunerReport.Scope.ALL, own);
    double gain = base.scaled(Math.max(0, step.gain()));
    Split split = step.split();
    run =
        new Advice.Run(
            step.policy(),
            split.hashThreshold(),
            split.alphaShare(),
            rounded(current - gain),
            gain);
    reason =
        switch (trials.provenStep(TunerReport.Scope.ALL, own).kind()) {
          case PARAMS -> Objects.requireNonNull(parameters).reason();
          case POLICY -> policy.reason();
          case SLIDE -> Objects.requireNonNull(slide).reason();
          default -> slide == null ? null : slide.reason();
        };
  }

  Advice.Choice policy() {
    return policy;
  }

  Advice.@Nullable Choice parameters() {
    return parameters;
  }

  Advice.@Nullable Slide slide() {
    return slide;
  }

  Advice.Run run() {
    return run;
  }

  /** Why to take the best step, or else why a split is still withheld; null if there is neither. */
  @Nullable String reason() {
    return reason;
  }

  private static Advice.Choice choice(
      Proposal proposal, String what, String own, Baseline base, String at) {
    double current = base.current();
    double gain = base.scaled(proposal.gain().value());
    if (proposal.active()) {
      String reason =
          "Switch from %s to %s: by its trials, that cuts recent misses %s%s."
              .formatted(own, proposal.policy(), base.fallOf(proposal.gain().value()), at);
      return new Advice.Choice(proposal.policy(), true, rounded(current - gain), gain, reason);
    }
    String reason =
        proposal.gain().value() > Gain.WORTHWHILE / 2
            ? proposal.policy()
                + " leads"
                + at
                + ", but is withheld until a trial of the switch wins."
            : "No other %s is clearly better than %s%s.".formatted(what, own, at);
    return new Advice.Choice(own, false, current, 0.0, reason);
  }

  /** Says why {@code run} names a policy that the trials at this size have not chosen. */
  private static Advice.Choice withForecast(Advice.Choice choice, @Nullable Forecast forecast) {
    if (forecast == null || forecast.policy().equals(choice.policy())) {
      return choice;
    }
    String reason =
        "%s These trials are young, so a cache that follows the advice runs %s, which won at a quarter of the size."
            .formatted(choice.reason(), forecast.policy());
    return new Advice.Choice(
        choice.policy(), choice.change(), choice.missRatio(), choice.gain(), reason);
  }

  private static Advice.Slide slide(SlideProposal proposal, Baseline base) {
    double current = base.current();
    double gain = base.scaled(proposal.hullGain());
    String plan =
        "Splitting the cache with SLIDE, between %s and %s, should cut recent misses %s"
            .formatted(
                Sizes.format(proposal.alphaBytes()),
                Sizes.format(proposal.betaBytes()),
                base.fallOf(proposal.hullGain()));
    String reason =
        proposal.active()
            ? plan + "; a trial has lately saved " + percent(proposal.guardGain().value()) + "."
            : plan + ", but is withheld until a trial of it wins.";
    return new Advice.Slide(
        proposal.active(),
        proposal.alphaBytes(),
        proposal.betaBytes(),
        rounded(proposal.rho()),
        proposal.split().alphaShare(),
        proposal.split().hashThreshold(),
        rounded(current - gain),
        gain,
        reason);
  }

  /** The untuned miss ratio, as published now and as the trials average it over a longer time. */
  private record Baseline(double current, double inTrials) {
    /** Scales a gain from the trials, so that it saves the same share of today's misses. */
    double scaled(double gain) {
      return inTrials == 0 ? 0 : rounded(current * Math.min(1, gain / inTrials));
    }

    String fallOf(double gain) {
      return fall(current, current - scaled(gain));
    }
  }
}
