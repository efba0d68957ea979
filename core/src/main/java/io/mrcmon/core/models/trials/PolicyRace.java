package io.mrcmon.core.models.trials;

import io.mrcmon.core.models.minisim.SharedDirectoryCaches;
import io.mrcmon.core.models.minisim.SimulationPlan;
import io.mrcmon.core.models.policy.AdaptiveCache;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.Split;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among parameters and among policies at one size (Waldspurger et al., section 4). Two more
 * mini-caches, the guards, switch to each choice as a real cache would, and so show what the
 * switching costs.
 */
final class PolicyRace {
  private static final int UNTUNED = 0;

  /** The volume's own policy, then its other parameters, then the other policies. */
  private final List<PolicySpec> candidates = new ArrayList<>();

  private final int ownCandidates;
  private final AdaptiveCache parameterGuard;
  private final AdaptiveCache policyGuard;
  private final Trial trial;

  // Whether each choice is being advised. Both start true, since no guard can test the first one.
  private boolean policyStands = true;
  private boolean parametersStand = true;

  PolicyRace(PolicySpec own, List<PolicySpec> others, long sizeBlocks, SimulationPlan plan) {
    candidates.add(own);
    candidates.addAll(own.candidates());
    ownCandidates = candidates.size();
    others.stream().filter(other -> !candidates.contains(other)).forEach(candidates::add);
    int entries = plan.sampling().entries(sizeBlocks);
    SharedDirectoryCaches caches =
        new SharedDirectoryCaches(candidates, entries, false, plan.writes());
    parameterGuard = new AdaptiveCache(own, entries, false);
    policyGuard = new AdaptiveCache(own, entries, false);
    caches.join(policyGuard);
    if (ownCandidates > 1) {
      caches.join(parameterGuard);
    }
    trial = new Trial(caches, sizeBlocks, plan.sampling().threshold(sizeBlocks));
  }

  Trial trial() {
    return trial;
  }

  Proposal policy() {
    return propose(candidates.size(), policyGuard, candidates.size(), policyStands);
  }

  @Nullable Proposal parameters() {
    return ownCandidates > 1
        ? propose(ownCandidates, parameterGuard, candidates.size() + 1, parametersStand)
        : null;
  }

  void endEpoch() {
    Proposal parameters = parameters();
    parametersStand = parameters != null && parameters.active();
    policyStands = policy().active();
    policyGuard.run(candidates.get(choose(candidates.size(), policyGuard)), Split.NONE);
    parameterGuard.run(candidates.get(choose(ownCandidates, parameterGuard)), Split.NONE);
    trial.endEpoch();
  }

  private Proposal propose(int among, AdaptiveCache guard, int guardIndex, boolean stands) {
    int chosen = choose(among, guard);
    Gain gain = trial.gain(chosen, UNTUNED);
    Gain guardGain = trial.gain(guardIndex, UNTUNED);
    boolean active =
        chosen != UNTUNED && gain.value() > Gain.WORTHWHILE / 2 && guardGain.upholds(stands);
    return new Proposal(candidates.get(chosen).label(), gain, guardGain.value(), active);
  }

  /**
   * The best of the first {@code among} candidates, if it clearly beats what the guard runs; else
   * that.
   */
  private int choose(int among, AdaptiveCache guard) {
    int incumbent = candidates.indexOf(guard.spec());
    int leader = incumbent;
    for (int candidate = 0; candidate < among; candidate++) {
      if (trial.gain(candidate, leader).value() > 0) {
        leader = candidate;
      }
    }
    return trial.gain(leader, incumbent).exceedsNoise() ? leader : incumbent;
  }

  void save(StateWriter out) {
    out.writeBoolean(policyStands);
    out.writeBoolean(parametersStand);
    trial.save(out);
  }

  void restore(StateReader in) {
    policyStands = in.readBoolean();
    parametersStand = in.readBoolean();
    trial.restore(in);
  }
}
