package io.mrcmon.core.models.minisim;

import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.curves.PointSample;
import io.mrcmon.core.models.policy.CacheKind;
import io.mrcmon.core.models.policy.PolicySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns a simulation's counts into curves. The misses at a size come from its mini-cache, or for
 * LRU from the stack. If the size holds the whole footprint, only first references miss.
 *
 * @param cold the first references, known from the footprint
 * @param certain the references that miss in every cache
 */
record Estimator(
    SimulationPlan plan,
    MiniCacheFeed feed,
    @Nullable LruStacks stacks,
    UnfilledCaches unfilled,
    double footprintBlocks,
    Estimate cold,
    Estimate certain) {

  CurveSample curve(CacheKind kind, long[] gridSizes, long references, long epochReferences) {
    long[] sizes =
        stacks != null && kind.equals(PolicySpec.LRU)
            ? stacks.withFinerSizes(gridSizes, references, cold)
            : gridSizes;
    List<Estimate> estimates = new ArrayList<>();
    for (long size : sizes) {
      estimates.add(estimate(kind, size).plus(certain));
    }
    Estimate least = plan.isPlain() ? cold : Estimate.NONE;
    List<PointSample> points =
        new CurveFit(Arrays.stream(sizes).asDoubleStream().toArray(), estimates)
            .points(references, epochReferences, least, plan.blockSize());
    return new CurveSample(
        kind.label(),
        kind.curveKind(),
        references,
        epochReferences,
        kind.isBound(),
        notes(kind, estimates),
        points);
  }

  /**
   * A guess at the misses of a size that has not been simulated, from its neighbours that have.
   *
   * @param atZero the misses of no cache at all
   */
  Estimate guess(CacheKind kind, long size, long[] running, Estimate atZero) {
    long below = Arrays.stream(running).filter(each -> each < size).max().orElse(0);
    long above = Arrays.stream(running).filter(each -> each > size).min().orElse(size);
    Estimate from = below == 0 ? atZero.without(certain) : estimate(kind, below);
    Estimate to = above == size ? withoutEvictions() : estimate(kind, above);
    return from.toward(to, (double) (size - below) / (double) (above - below));
  }

  Estimate withoutEvictions() {
    return plan.isPlain() ? cold : unfilled.estimate();
  }

  private Estimate estimate(CacheKind kind, long size) {
    if (!(plan.isPlain() && kind.keepsAllThatFits() && size >= footprintBlocks)) {
      if (stacks != null && kind.equals(PolicySpec.LRU)) {
        return stacks.estimate(size, cold);
      }
      MiniCachesOfSize ofSize = feed.find(size);
      if (ofSize != null) {
        return ofSize.estimate(kind, stacks == null ? null : stacks.whole, cold);
      }
    }
    return withoutEvictions().from(0, 1, (double) size, false);
  }

  private List<String> notes(CacheKind kind, List<Estimate> estimates) {
    List<String> notes = new ArrayList<>();
    if (estimates.stream().anyMatch(Estimate::approximate)) {
      notes.add(
          "approximate: it forgot blocks to stay within its window, so misses may be too high");
    }
    if (plan.sampling().isExact() && plan.followsFootprint() && !kind.startsLateExactly()) {
      notes.add(
          "close to exact: each size was warmed from a summary; give --sizes for exact counts");
    }
    if (!kind.scalesDownEvenly() && estimates.stream().anyMatch(each -> each.entries() > 0)) {
      notes.add(
          "one block can stall its admissions, and a sample may lack it; the margin does not cover that");
    }
    return notes;
  }
}
