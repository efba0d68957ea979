package io.mrcmon.core.models.real;

import io.mrcmon.core.models.trials.Gain;
import java.util.List;

/**
 * What the trials of a real cache show.
 *
 * @param requests those seen since the cache's size or settings last changed
 * @param warm whether their cold start no longer distorts them
 */
public record TrialResults(
    long requests, boolean warm, RealCacheStatus own, List<Candidate> candidates) {
  /** Another setting, and by how much it lightens the slow device's load. */
  public record Candidate(Prediction prediction, Gain loadGain) {}
}
