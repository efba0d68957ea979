package io.mrcmon.core.models.minisim;

import static io.mrcmon.core.models.minisim.DistanceBuckets.STRATA;
import static io.mrcmon.core.models.minisim.MissCounts.CELLS;

import io.mrcmon.core.models.policy.Cache;
import io.mrcmon.core.models.policy.CacheKind;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.sampling.Footprint;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The mini-caches of one size, which share one sample. */
final class MiniCachesOfSize {

  final long sizeBlocks;
  final long threshold;
  private final List<CacheKind> kinds;
  private final int entries;
  private final SharedDirectoryCaches lineup;

  /** Each distance bucket's stratum. Without a stack, every reference is in the first. */
  private final byte[] strata;

  private MissCounts tally;

  // What happened before this level started: the misses, and the stack's references by stratum.
  private Estimate before = new Estimate(0, 0, 0, 0, 0, false);
  private double[] stackAtStart = new double[STRATA];
  private long blocksAtStart;
  private boolean startedInEpoch;

  MiniCachesOfSize(
      SimulationPlan plan, List<CacheKind> kinds, long sizeBlocks, long threshold, int entries) {
    this.kinds = kinds;
    this.sizeBlocks = sizeBlocks;
    this.threshold = threshold;
    this.entries = entries;

    strata = plan.buckets == null ? new byte[1] : plan.buckets.strata(sizeBlocks);
    lineup = new SharedDirectoryCaches(kinds, entries, plan.sampling().isExact(), plan.writes());
    tally = new MissCounts(kinds.size());
  }

  List<Cache> caches() {
    return lineup.caches();
  }

  boolean has(CacheKind kind) {
    return kinds.contains(kind);
  }

  /** Says that this level takes over in mid-stream, with {@code blocks} sampled so far. */
  void startFrom(Estimate missesSoFar, long blocks, @Nullable SampledStack stack) {
    before = missesSoFar;
    blocksAtStart = blocks;
    stackAtStart = stack == null ? stackAtStart : byStratum(stack.totals());
    startedInEpoch = true;
  }

  /** Takes a sample that was narrowed to this threshold. */
  void add(SampledReferences sample) {
    byte[] cells = sample.cells(strata);
    for (int i = 0; i < sample.size(); i++) {
      tally.references[cells[i]]++;
    }
    lineup.add(sample, cells, tally.misses, CELLS);
  }

  /** Runs a level of one exact write-back cache straight from the run, and counts the footprint. */
  void addAlone(References run, int from, int to, Footprint footprint) {
    tally.misses[0] += lineup.addAlone(run, from, to, footprint);
  }

  /**
   * @param cold the first references, known from the footprint
   */
  Estimate estimate(CacheKind kind, @Nullable SampledStack stack, Estimate cold) {
    int cache = kinds.indexOf(kind);
    double rate = Sampler.rate(threshold);
    double emulatedSize = (double) sizeBlocks;
    Estimate estimate;
    boolean cutFromStack = kind.equals(PolicySpec.LRU);
    if (stack == null || threshold > stack.threshold() || rate == 1 || cutFromStack) {
      double epochMisses = startedInEpoch ? before.epochMisses() : 0;
      estimate = tally.scaled(cache, rate).plus(before.misses(), epochMisses, before.variance());
    } else {
      double[] all = byStratum(stack.totals());
      double[] epochStart = startedInEpoch ? stackAtStart : byStratum(stack.totalsAtEpochStart());
      double[] inEpoch = new double[STRATA];
      Arrays.setAll(inEpoch, stratum -> all[stratum] - epochStart[stratum]);
      Arrays.setAll(all, stratum -> all[stratum] - stackAtStart[stratum]);
      estimate =
          tally
              .calibrated(cache, rate, Sampler.rate(stack.threshold()), all, inEpoch)
              .plus(cold.misses(), cold.epochMisses(), cold.variance());
      long sampledBlocks = blocksAtStart + tally.referencesIn(DistanceBuckets.COLD);
      emulatedSize =
          sampledBlocks > entries ? entries * cold.misses() / sampledBlocks : emulatedSize;
    }
    return new Estimate(
        estimate.misses(),
        estimate.epochMisses(),
        estimate.variance(),
        rate == 1 ? 0 : entries / (1 - rate),
        emulatedSize,
        caches().get(cache).isApproximate());
  }

  private double[] byStratum(double[] byBucket) {
    double[] sums = new double[STRATA];
    for (int bucket = 0; bucket < byBucket.length; bucket++) {
      sums[strata[bucket]] += byBucket[bucket];
    }
    return sums;
  }

  void endEpoch() {
    tally.endEpoch();
    startedInEpoch = false;
  }

  void save(StateWriter out) {
    out.writeBoolean(kinds.equals(List.of(PolicySpec.LRU)));
    out.writeLong(sizeBlocks);
    out.writeLong(threshold);
    out.writeInt(entries);
    tally.save(out);
    out.writeDoubles(new double[] {before.misses(), before.epochMisses(), before.variance()});
    out.writeDoubles(stackAtStart);
    out.writeLong(blocksAtStart);
    out.writeBoolean(startedInEpoch);
    lineup.save(out);
  }

  /** Reads a level of the {@code saved} plan, and keeps the caches that {@code plan} still has. */
  static MiniCachesOfSize restore(SimulationPlan saved, SimulationPlan plan, StateReader in) {
    List<CacheKind> had = in.readBoolean() ? List.of(PolicySpec.LRU) : saved.simulated;
    List<CacheKind> kinds = had.stream().filter(plan.kinds()::contains).toList();
    MiniCachesOfSize level =
        new MiniCachesOfSize(plan, kinds, in.readLong(), in.readLong(), in.readInt());
    level.tally = new MissCounts(in).only(kinds.stream().mapToInt(had::indexOf).toArray());
    double[] before = in.readDoubles();
    level.before = new Estimate(before[0], before[1], before[2], 0, 0, false);
    level.stackAtStart = in.readDoubles();
    level.blocksAtStart = in.readLong();
    level.startedInEpoch = in.readBoolean();
    for (CacheKind kind : had) {
      int kept = kinds.indexOf(kind);
      (kept >= 0 ? level.caches().get(kept) : kind.create(level.entries, false)).restore(in);
    }
    return level;
  }
}
