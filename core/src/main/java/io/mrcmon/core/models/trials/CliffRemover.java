package io.mrcmon.core.models.trials;

import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.Smoother;
import io.mrcmon.core.models.minisim.SharedDirectoryCaches;
import io.mrcmon.core.models.minisim.SimulationPlan;
import io.mrcmon.core.models.policy.AdaptiveCache;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.Split;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the split that takes a cache to the hull of its curve (Waldspurger et al., section 5),
 * and guards it: one mini-cache follows every choice while another is never split.
 */
final class CliffRemover {
  /**
   * Beta is meant to sit at the foot of a cliff, where a few blocks too many cost everything. So it
   * aims this much further, as Talus does.
   */
  private static final double SAFETY = 1.05;

  // The guard must resolve that safety margin, so it is larger than other mini-caches.
  private static final int MIN_ENTRIES = 1024;
  private static final int MAX_ENTRIES = 8192;
  private static final int SCALE = 8;

  private static final int UNSPLIT = 0;
  private static final int FOLLOWER = 1;

  private final long sizeBytes;
  private final AdaptiveCache follower;
  private final Trial trial;
  private long alphaBytes;
  private long betaBytes;
  private boolean active;

  CliffRemover(PolicySpec policy, long sizeBlocks, SimulationPlan plan) {
    sizeBytes = sizeBlocks * plan.blockSize();
    long wanted = Math.max(MIN_ENTRIES, Math.min(MAX_ENTRIES, sizeBlocks / SCALE));
    int entries = (int) Math.min(sizeBlocks, wanted);
    follower = new AdaptiveCache(policy, entries, true);
    SharedDirectoryCaches lineup =
        new SharedDirectoryCaches(List.of(policy), entries, false, plan.writes());
    lineup.join(follower);
    trial = new Trial(lineup, sizeBlocks, Sampler.threshold((double) entries / sizeBlocks));
  }

  /** The split for a size between two points of the hull: Talus's ρ and ρα. */
  static Split split(long sizeBytes, long alphaBytes, long betaBytes) {
    double rho = rho(sizeBytes, alphaBytes, betaBytes);
    int threshold = (int) Math.min(Split.HASH_VALUES - 1, Math.ceil(rho * Split.HASH_VALUES));
    double share = (double) threshold / Split.HASH_VALUES * alphaBytes / sizeBytes;
    return new Split(threshold, Smoother.rounded(share));
  }

  static double rho(long sizeBytes, long alphaBytes, long betaBytes) {
    return (betaBytes * SAFETY - sizeBytes) / (betaBytes * SAFETY - alphaBytes);
  }

  Trial trial() {
    return trial;
  }

  /** Null unless the size lies clearly above the hull of {@code curve}. */
  @Nullable SlideProposal propose(Curve curve) {
    return propose(curve, gain(curve, alphaBytes, betaBytes));
  }

  /** The same, with no regard for the split in force. */
  @Nullable SlideProposal afresh(Curve curve) {
    return propose(curve, new Gain(0, 0));
  }

  private @Nullable SlideProposal propose(Curve curve, Gain current) {
    long alpha = curve.cornerBelow(sizeBytes);
    long beta = curve.cornerAbove(sizeBytes);
    Gain best = gain(curve, alpha, beta);

    if (current.value() > 0
        && !new Gain(best.value() - current.value(), best.margin()).exceedsNoise()) {
      alpha = alphaBytes;
      beta = betaBytes;
      best = current;
    } else if (!best.exceedsNoise()) {
      return null;
    }
    Gain guard = trial.gain(FOLLOWER, UNSPLIT);
    return new SlideProposal(
        alpha,
        beta,
        rho(sizeBytes, alpha, beta),
        split(sizeBytes, alpha, beta),
        best.value(),
        guard,
        guard.upholds(active));
  }

  /** What the split between two sizes would gain, by the curve. */
  private Gain gain(Curve curve, long alpha, long beta) {
    if (beta <= sizeBytes) {
      return new Gain(0, 0);
    }
    double rho = rho(sizeBytes, alpha, beta);
    double split = rho * curve.missRatioAt(alpha) + (1 - rho) * curve.missRatioAt(beta);
    return new Gain(curve.missRatioAt(sizeBytes) - split, curve.marginAt(sizeBytes));
  }

  void endEpoch(Curve curve) {
    SlideProposal proposal = propose(curve);
    alphaBytes = proposal == null ? 0 : proposal.alphaBytes();
    betaBytes = proposal == null ? 0 : proposal.betaBytes();
    active = proposal != null && proposal.active();
    follower.run(follower.spec(), proposal == null ? Split.NONE : proposal.split());
    trial.endEpoch();
  }

  void save(StateWriter out) {
    out.writeLong(alphaBytes);
    out.writeLong(betaBytes);
    out.writeBoolean(active);
    trial.save(out);
  }

  void restore(StateReader in) {
    alphaBytes = in.readLong();
    betaBytes = in.readLong();
    active = in.readBoolean();
    trial.restore(in);
  }
}
