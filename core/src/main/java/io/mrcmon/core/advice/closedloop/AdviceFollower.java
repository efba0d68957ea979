package io.mrcmon.core.advice.closedloop;

import io.mrcmon.core.advice.Advisor;
import io.mrcmon.core.models.policy.AdaptiveCache;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.models.trials.Tuner;
import io.mrcmon.core.models.trials.TunerReport;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.ReferenceSink;
import io.mrcmon.core.requests.References;

/** Runs the trials beside a full-size cache, and applies their choice to it after each epoch. */
final class AdviceFollower implements ReferenceSink {
  final Tuner tuner;

  private final AdaptiveCache cache;
  private final String ownPolicy;
  private final TunerReport.Scope scope;
  private long references;
  private int changes;

  AdviceFollower(Tuner tuner, AdaptiveCache cache, TunerReport.Scope scope) {
    this.tuner = tuner;
    this.cache = cache;
    this.scope = scope;
    ownPolicy = cache.spec().label();
  }

  /** How often the advice has changed the cache. */
  int changes() {
    return changes;
  }

  @Override
  public void add(References run) {
    references += run.size;
    tuner.add(run, 0, run.size);
  }

  @Override
  public void discard(Discard discard) {
    tuner.discard(discard);
  }

  @Override
  public void endEpoch() {
    if (references >= Advisor.MIN_REFERENCES) {
      TunerReport.Step step = tuner.report().step(scope, ownPolicy);
      PolicySpec policy = PolicySpec.parse(step.policy());
      changes += policy.equals(cache.spec()) && step.split().equals(cache.split()) ? 0 : 1;
      cache.run(policy, step.split());
    }
    tuner.endEpoch();
  }
}
