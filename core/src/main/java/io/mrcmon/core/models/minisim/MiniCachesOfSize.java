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
  private final SharedDirectoryCaches caches;

  /** Each distance bucket's stratum. Without a stack, every reference is in the first. */
  private final byte[] strata;

  private MissCounts counts;

  // What happened before these caches started: the misses, and the stack's references by stratum.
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
    caches = new SharedDirectoryCaches(kinds, entries, plan.sampling().isExact(), plan.writes());
    counts = new MissCounts(kinds.size());
  }

  List<Cache> caches() {
    return caches.all();
  }

  boolean has(CacheKind kind) {
    return kinds.contains(kind);
  }

  /** Makes these caches take over in mid-stream, from the misses and sampled blocks so far. */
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
      counts.references[cells[i]]++;
    }
    caches.add(sample, cells, counts.misses, CELLS);
  }

  /** The fast path for one exact write-back cache: it skips sampling, and counts the footprint. */
  void addAlone(References run, int from, int to, Footprint footprint) {
    counts.misses[0] += caches.addAlone(run, from, to, footprint);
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
      estimate = counts.scaled(cache, rate).plus(before.misses(), epochMisses, before.variance());
    } else {
      double[] all = byStratum(stack.totals());
      double[] epochStart = startedInEpoch ? stackAtStart : byStratum(stack.totalsAtEpochStart());
      double[] inEpoch = new double[STRATA];
      Arrays.setAll(inEpoch, stratum -> all[stratum] - epochStart[stratum]);
      Arrays.setAll(all, stratum -> all[stratum] - stackAtStart[stratum]);
      estimate =
          counts
              .calibrated(cache, rate, Sampler.rate(stack.threshold()), all, inEpoch)
              .plus(cold.misses(), cold.epochMisses(), cold.variance());
      long sampledBlocks = blocksAtStart + counts.referencesIn(DistanceBuckets.COLD);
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
    counts.endEpoch();
    startedInEpoch = false;
  }

  void save(StateWriter out) {
    out.writeBoolean(kinds.equals(List.of(PolicySpec.LRU)));
    out.writeLong(sizeBlocks);
    out.writeLong(threshold);
    out.writeInt(entries);
    counts.save(out);
    out.writeDoubles(new double[] {before.misses(), before.epochMisses(), before.variance()});
    out.writeDoubles(stackAtStart);
    out.writeLong(blocksAtStart);
    out.writeBoolean(startedInEpoch);
    caches.save(out);
  }

  /**
   * Reads caches that were saved under the plan {@code saved}, and keeps those that {@code plan}
   * still has.
   */
  static MiniCachesOfSize restore(SimulationPlan saved, SimulationPlan plan, StateReader in) {
    List<CacheKind> had = in.readBoolean() ? List.of(PolicySpec.LRU) : saved.simulated;
    List<CacheKind> kinds = had.stream().filter(plan.kinds()::contains).toList();
    MiniCachesOfSize ofSize =
        new MiniCachesOfSize(plan, kinds, in.readLong(), in.readLong(), in.readInt());
    ofSize.counts = new MissCounts(in).only(kinds.stream().mapToInt(had::indexOf).toArray());
    double[] before = in.readDoubles();
    ofSize.before = new Estimate(before[0], before[1], before[2], 0, 0, false);
    ofSize.stackAtStart = in.readDoubles();
    ofSize.blocksAtStart = in.readLong();
    ofSize.startedInEpoch = in.readBoolean();
    for (CacheKind kind : had) {
      int kept = kinds.indexOf(kind);
      (kept >= 0 ? ofSize.caches().get(kept) : kind.create(ofSize.entries, false)).restore(in);
    }
    return ofSize;
  }
}
