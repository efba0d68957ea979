package io.mrcmon.core.models.lease;

import io.mrcmon.core.support.hash.Hashes;
import java.util.stream.IntStream;

/** OSL, trained on a whole trace. */
final class OslBound implements LeaseBound {
  private final IdColumn blocks;
  private final IdColumn groups;
  private final boolean splitsGroups;
  private final LeaseCandidates candidates;
  private final Osl osl;

  /**
   * @param splitsGroups whether the rest of a budget goes to a share of the next group's blocks.
   *     One step of a large group could otherwise leave most of the budget unspent.
   */
  OslBound(LeaseTrace trace, IdColumn blocks, IdColumn groups, boolean splitsGroups) {
    this.blocks = blocks;
    this.groups = groups;
    this.splitsGroups = splitsGroups;
    candidates = trace.candidates(groups);
    osl = new Osl(candidates);
  }

  @Override
  public Plan plan(double budget) {
    osl.spend(budget);
    int[] leases = IntStream.range(0, candidates.groups()).map(osl::lease).toArray();
    Osl.PartialStep step = splitsGroups ? osl.partialStep(budget) : null;
    if (step == null) {
      return new Plan(osl.hits(), time -> leases[groups.idAt(time)]);
    }
    LeaseReport.Lease split =
        new LeaseReport.Lease(leases[step.group()], step.lease(), step.share());
    return new Plan(
        Math.floor(osl.hits() + step.hits()),
        time ->
            groups.idAt(time) == step.group()
                ? (int) split.forHash(Hashes.ofBlock(blocks.idAt(time), 0))
                : leases[groups.idAt(time)]);
  }

  @Override
  public double fullReuseCost() {
    return candidates.costOfLongestLeases();
  }
}
