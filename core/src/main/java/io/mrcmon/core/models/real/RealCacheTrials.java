package io.mrcmon.core.models.real;

import io.mrcmon.core.models.real.miniature.Extrapolation;
import io.mrcmon.core.models.real.miniature.Ledger;
import io.mrcmon.core.models.real.miniature.Outcome;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.sampling.Sampling;
import java.util.ArrayList;
import java.util.List;

/**
 * Races a volume's real cache, at its real size, against the settings that differ from it in one
 * knob. Their samples overlap, so their differences are known better than their own figures.
 */
public final class RealCacheTrials {

  final SizeLadder own;
  final long sizeBytes;

  private final RealSimulation simulation;

  /** Starts cold trials, at a size that the cache allows. */
  public RealCacheTrials(RealCacheSpec spec, long sizeBytes, Sampling sampling) {
    this.sizeBytes = sizeBytes;
    List<RealCacheSpec> specs = new ArrayList<>(List.of(spec));
    specs.addAll(spec.candidates(sizeBytes));
    simulation = new RealSimulation(specs, WantedSizes.only(sizeBytes), sampling);
    own = simulation.ladders.get(0);
  }

  public RealSimulation simulation() {
    return simulation;
  }

  /** Whether these are trials of that cache at that size. */
  public boolean areOf(RealCacheSpec spec, long otherSizeBytes) {
    return own.spec.equals(spec) && sizeBytes == otherSizeBytes;
  }

  /** Settings are judged on about this much event time; older counts fade. */
  public void endEpoch(long windowMicros) {
    simulation.endEpoch((double) windowMicros);
  }

  /**
   * Trials that began long after the volume's curve overstate every miss ratio until they fill.
   *
   * @param volumeRequests those that the curve has seen
   */
  boolean areWarm(long volumeRequests) {
    return 2 * simulation.requests() >= volumeRequests || own.hasFilled(sizeBytes);
  }

  /**
   * The results so far. Changes nothing.
   *
   * @param volumeRequests those that the volume's curve has seen
   */
  public TrialResults results(Devices devices, long volumeRequests) {
    double micros = simulation.recentMicros();
    Extrapolation baseline = own.at(sizeBytes, Ledger::recent);
    List<TrialResults.Candidate> candidates = new ArrayList<>();
    for (SizeLadder ladder : simulation.ladders.subList(1, simulation.ladders.size())) {
      Extrapolation candidate = ladder.at(sizeBytes, Ledger::recent);
      candidates.add(
          new TrialResults.Candidate(
              devices.predict(ladder.spec, sizeBytes, candidate, micros),
              devices.loadGain(candidate, baseline)));
    }
    Outcome life = own.at(sizeBytes, Ledger::life).outcome();
    RealCacheStatus status =
        new RealCacheStatus(
            Math.round(life.references()),
            Math.round(life.misses()),
            own.hasFilled(sizeBytes),
            Math.round(micros / 1e3) / 1e3,
            devices.predict(own.spec, sizeBytes, baseline, micros),
            devices.loadWithoutCache(baseline, micros));
    return new TrialResults(simulation.requests(), areWarm(volumeRequests), status, candidates);
  }
}
