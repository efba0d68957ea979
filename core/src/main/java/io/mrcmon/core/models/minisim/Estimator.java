package io.mrcmon.core.models.minisim;

import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.curves.PointSample;
import io.mrcmon.core.models.policy.CacheKind;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.sampling.Sampler;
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
    @Nullable SampledStack stack,
    UnfilledCaches unfilled,
    double footprintBlocks,
    Estimate cold,
    Estimate certain) {

  CurveSample curve(CacheKind kind, long[] sizes, long references, long epochReferences) {
    List<Estimate> estimates = new ArrayList<>();
    for (long size : sizes) {
      estimates.add(estimate(kind, size).plus(certain.misses(), certain.epochMisses(), 0));
    }
    Estimate least = plan.isPlain() ? cold : new Estimate(0, 0, 0, 0, 0, false);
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

  Estimate fromStack(SampledStack sampled, long size) {
    double misses = sampled.missesIn(sampled.totals(), size);
    double earlier = sampled.missesIn(sampled.totalsAtEpochStart(), size);
    double rate = Sampler.rate(sampled.threshold());
    double entries = rate == 1 ? 0 : rate * size / (1 - rate);
    return new Estimate(
            misses, misses - earlier, sampled.variance(size), entries, (double) size, false)
        .plus(cold.misses(), cold.epochMisses(), cold.variance());
  }

  Estimate withoutEvictions() {
    return plan.isPlain() ? cold : unfilled.estimate();
  }

  private Estimate estimate(CacheKind kind, long size) {
    MiniCachesOfSize ofSize = feed.find(kind, size);
    boolean fits = plan.isPlain() && kind.keepsAllThatFits() && size >= footprintBlocks;
    if (!fits && ofSize != null) {
      return ofSize.estimate(kind, stack, cold);
    }
    if (!fits && stack != null && kind.equals(PolicySpec.LRU)) {
      return fromStack(stack, size);
    }
    Estimate all = withoutEvictions();
    return new Estimate(all.misses(), all.epochMisses(), all.variance(), 0, (double) size, false);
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
      notes.add("sampling tends to understate this policy's misses, by more than the margin");
    }
    return notes;
  }
}
