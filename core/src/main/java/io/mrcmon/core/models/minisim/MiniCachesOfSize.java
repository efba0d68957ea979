package io.mrcmon.core.models.minisim;

import static io.mrcmon.core.models.minisim.DistanceBuckets.STRATA;
import static io.mrcmon.core.models.minisim.MissCounts.CELLS;
import static io.mrcmon.core.models.minisim.SampledReferences.GROUPS;

import io.mrcmon.core.models.policy.Cache;
import io.mrcmon.core.models.policy.CacheKind;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.sampling.Footprint;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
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
  private final List<Estimate> before;
  private double[] stackAtStart = new double[STRATA];
  private long blocksAtStart;
  private boolean startedInEpoch;

  /**
   * For caches that returned after the size was dropped, the volume's references at which they
   * count as warm; else 0.
   */
  private long warmAt;

  private boolean warming;

  MiniCachesOfSize(
      SimulationPlan plan, List<CacheKind> kinds, long sizeBlocks, long threshold, int entries) {
    this.kinds = kinds;
    this.sizeBlocks = sizeBlocks;
    this.threshold = threshold;
    this.entries = entries;

    strata = plan.buckets == null ? new byte[1] : plan.buckets.strata(sizeBlocks);
    caches = new SharedDirectoryCaches(kinds, entries, plan.sampling().isExact(), plan.writes());
    if (threshold < Sampler.RANKS) {
      caches.all().forEach(Cache::actAsMiniature);
    }
    counts = new MissCounts(kinds.size());
    before = new ArrayList<>(Collections.nCopies(kinds.size(), Estimate.NONE));
  }

  List<Cache> caches() {
    return caches.all();
  }

  List<CacheKind> kinds() {
    return kinds;
  }

  void expectSoon(int blocks) {
    caches.expectSoon(blocks);
  }

  /** Fills new caches, and makes room for this many more blocks. */
  void fill(EarlierAccesses earlier, int more) {
    expectSoon(earlier.distinctBlocks() + more);
    caches().forEach(earlier::replay);
  }

  /** Makes these caches take over in mid-stream, from the misses and sampled blocks so far. */
  void startFrom(Estimate missesSoFar, long blocks, @Nullable SampledStack stack) {
    Collections.fill(before, missesSoFar);
    blocksAtStart = blocks;
    stackAtStart = stack == null ? stackAtStart : overGroups(stack.counts.byStratum(strata));
    startedInEpoch = true;
  }

  /**
   * Fills these caches for a size that returns, and holds their counts back for a while.
   *
   * @param recentBlocks sampled blocks, from the least to the most recently used
   */
  void warmUp(long[] recentBlocks, Sampler sampler, long untilReferences) {
    long[] own =
        Arrays.stream(recentBlocks).filter(block -> sampler.rank(block) < threshold).toArray();
    for (Cache cache : caches()) {
      Arrays.stream(own, Math.max(0, own.length - entries), own.length).forEach(cache::access);
    }
    warmAt = untilReferences;
    warming = true;
  }

  boolean isWarming() {
    return warming;
  }

  boolean hasWarmedUp(long references) {
    return warming && references >= warmAt;
  }

  /** Ends the warm-up. The counts start again, from a guess at each kind's misses so far. */
  void resumeFrom(Function<CacheKind, Estimate> missesSoFar) {

    for (int cache = 0; cache < kinds.size(); cache++) {
      before.set(cache, missesSoFar.apply(kinds.get(cache)));
    }
    counts = new MissCounts(kinds.size());
    warming = false;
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
    if (stack == null || threshold > stack.threshold() || rate == 1 || warmAt > 0) {
      estimate = counts.scaled(cache, rate).plus(before.get(cache));
    } else {
      double[] inEpoch = stack.counts.byStratum(strata);
      double[] all = overGroups(inEpoch);
      double[] epochStart = stack.counts.byStratumAtEpochStart(strata);
      for (int cell = 0; cell < CELLS; cell++) {
        inEpoch[cell] -= startedInEpoch ? stackAtStart[cell / GROUPS] / GROUPS : epochStart[cell];
      }
      Arrays.setAll(all, stratum -> all[stratum] - stackAtStart[stratum]);
      estimate =
          counts.calibrated(cache, rate, Sampler.rate(stack.threshold()), all, inEpoch).plus(cold);
      long sampledBlocks = blocksAtStart + counts.referencesIn(DistanceBuckets.COLD);
      emulatedSize =
          sampledBlocks > entries ? entries * cold.misses() / sampledBlocks : emulatedSize;
    }
    return estimate.from(entries, rate, emulatedSize, caches().get(cache).isApproximate());
  }

  /** The misses of a size that version 1 of the state gave an LRU cache of its own. */
  Estimate estimateAlone() {
    return counts.scaled(0, Sampler.rate(threshold)).plus(before.get(0));
  }

  private static double[] overGroups(double[] cells) {
    double[] sums = new double[STRATA];
    for (int cell = 0; cell < CELLS; cell++) {
      sums[cell / GROUPS] += cells[cell];
    }
    return sums;
  }

  void endEpoch() {
    counts.endEpoch();
    before.replaceAll(Estimate::inEarlierEpoch);
    startedInEpoch = false;
  }

  void save(StateWriter out) {

    out.writeLong(sizeBlocks);
    out.writeLong(threshold);
    out.writeInt(entries);
    counts.save(out);
    before.forEach(each -> each.save(out));
    out.writeLong(warmAt);
    out.writeBoolean(warming);
    out.writeDoubles(stackAtStart);
    out.writeLong(blocksAtStart);
    out.writeBoolean(startedInEpoch);
    caches.save(out);
  }

  /**
   * Reads caches that were saved under the plan {@code saved}, and keeps those that {@code plan}
   * still has.
   */
  static MiniCachesOfSize restore(
      SimulationPlan saved, SimulationPlan plan, StateReader in, int version) {
    List<CacheKind> had =
        version == 1 && in.readBoolean() ? List.of(PolicySpec.LRU) : saved.simulated;
    List<CacheKind> kinds = had.stream().filter(plan.kinds()::contains).toList();
    MiniCachesOfSize ofSize =
        new MiniCachesOfSize(plan, kinds, in.readLong(), in.readLong(), in.readInt());
    ofSize.counts =
        MissCounts.restore(in, version).only(kinds.stream().mapToInt(had::indexOf).toArray());
    if (version == 1) {
      Collections.fill(ofSize.before, Estimate.restore(in, version));
    } else {
      List<Estimate> before = had.stream().map(kind -> Estimate.restore(in, version)).toList();
      ofSize.before.clear();
      kinds.forEach(kind -> ofSize.before.add(before.get(had.indexOf(kind))));
      ofSize.warmAt = in.readLong();
      ofSize.warming = in.readBoolean();
    }
    ofSize.stackAtStart = in.readDoubles();
    ofSize.blocksAtStart = in.readLong();
    ofSize.startedInEpoch = in.readBoolean();
    if (version == 1 && !ofSize.startedInEpoch) {
      ofSize.before.replaceAll(Estimate::inEarlierEpoch);
    }
    for (CacheKind kind : had) {
      int kept = kinds.indexOf(kind);
      (kept >= 0 ? ofSize.caches().get(kept) : kind.create(ofSize.entries, false)).restore(in);
    }
    return ofSize;
  }
}
