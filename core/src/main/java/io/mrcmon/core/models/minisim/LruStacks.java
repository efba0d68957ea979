package io.mrcmon.core.models.minisim;

import static io.mrcmon.core.models.minisim.SampledReferences.GROUPS;

import io.mrcmon.core.curves.MissError;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * LRU's misses at every size. One stack spans the footprint. When that leaves a small size too few
 * sampled blocks, a {@link NearStack} at a higher rate takes the size over.
 */
final class LruStacks {
  /** In place of a level, for the stack that spans the footprint. */
  private static final int WHOLE = -1;

  /** The last level that has a rank under its threshold. */
  private static final int LAST_LEVEL = 15;

  /** LRU's curve goes on below the other policies', to this fraction of their smallest size. */
  private static final int LOWER_REACH = 8;

  /** The sampled blocks that a size down there must have. */
  private static final int FEWEST_BLOCKS = 128;

  final SampledStack whole;

  private final SimulationPlan plan;
  private final DistanceBuckets buckets;

  /** By level, and so by descending rate. */
  private final List<NearStack> near = new ArrayList<>();

  /** By the bucket that ends at each size. Empty until some size changes its stack. */
  private Handover[] handovers = new Handover[0];

  /**
   * The moment when a stack took a size over.
   *
   * @param before the size's misses until then
   * @param baseline that stack's own count by group, then
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Handover(int level, Estimate before, double[] baseline) {
    boolean happened() {
      return baseline.length > 0;
    }

    Handover inEarlierEpoch() {
      return happened() ? new Handover(level, before.inEarlierEpoch(), baseline) : this;
    }

    double baselineOf(int group) {
      return happened() ? baseline[group] : 0;
    }
  }

  private static final Handover NEVER = new Handover(WHOLE, Estimate.NONE, new double[0]);

  LruStacks(SimulationPlan plan, DistanceBuckets buckets) {
    this.plan = plan;
    this.buckets = buckets;
    whole = new SampledStack(buckets, plan.sampler, StackThinner.firstThreshold(plan));
  }

  /** The highest threshold of any stack. */
  long threshold() {
    return near.isEmpty() ? whole.threshold() : Math.max(whole.threshold(), near.get(0).threshold);
  }

  /** Feeds the near stacks, and leaves the sample as it is. */
  void addToNear(SampledReferences sample) {
    SampledReferences narrowed = sample;
    for (int i = 0; i < near.size(); i++) {
      NearStack stack = near.get(i);
      narrowed = narrowed.below(stack.threshold);
      stack.add(narrowed);
    }
  }

  /**
   * @param cold the first references, known from the footprint
   */
  Estimate estimate(long sizeBlocks, Estimate cold) {
    Handover handover = handoverOf(sizeBlocks);
    DistanceCounts counts = countsOf(handover.level());
    double[] lifetime = counts.beyond(sizeBlocks);
    double[] epoch = counts.beyondAtEpochStart(sizeBlocks);
    double misses = 0;
    double epochMisses = 0;
    for (int group = 0; group < GROUPS; group++) {
      epoch[group] = lifetime[group] - Math.max(epoch[group], handover.baselineOf(group));
      lifetime[group] -= handover.baselineOf(group);
      misses += lifetime[group];
      epochMisses += epoch[group];
    }
    double rate = rateAt(sizeBlocks);
    MissError epochError =
        MissError.ofGroups(epoch, Math.sqrt(1 - rate)).plus(MissError.ofUnseen(1 / rate - 1));
    return new Estimate(
            misses, epochMisses, SampledReferences.varianceOfSum(lifetime) * (1 - rate), epochError)
        .plus(handover.before())
        .plus(handover.level() == WHOLE ? cold : Estimate.NONE)
        .from(rate * (double) sizeBlocks, rate, (double) sizeBlocks, false);
  }

  /**
   * The sizes of the grid, with smaller ones below them, and finer ones in each doubling that gains
   * hits. A doubling's gain only grows, so its sizes seldom leave again.
   */
  long[] withFinerSizes(long[] sizes, long references, Estimate cold) {
    if (!plan.hasFinerSizes() || sizes.length == 0) {
      return sizes;
    }
    Set<Long> all = new TreeSet<>(Arrays.stream(sizes).boxed().toList());
    long top = sizes[sizes.length - 1];
    for (long from = SizeGrid.SMALLEST; from < top; from *= 2) {
      if (from >= sizes[0] || (from * LOWER_REACH >= sizes[0] && isResolved(from))) {
        all.add(from);
        double gain = estimate(from, cold).misses() - estimate(2 * from, cold).misses();
        if (gain >= Math.min(from / 16.0, references / 100.0)) {
          SizeGrid.finerAbove(from).filter(size -> size < top).forEach(all::add);
        }
      }
    }
    return all.stream().mapToLong(size -> size).toArray();
  }

  private boolean isResolved(long sizeBlocks) {
    return rateAt(sizeBlocks) == 1 || rateAt(sizeBlocks) * (double) sizeBlocks >= FEWEST_BLOCKS;
  }

  /** The blocks of the stack that answers a size, from the least to the most recently used. */
  long[] blocksFor(long sizeBlocks) {
    NearStack stack = nearAt(handoverOf(sizeBlocks).level());
    return stack == null ? whole.blocks() : stack.blocks();
  }

  /**
   * Starts and ends near stacks, and gives each size to the best. Every reference must have been
   * fed.
   */
  void rearrange(WorkingRange range, StreamTotals totals) {
    int levels = levelsFor(range, totals.firstReferences());
    if (levels == 0 && near.isEmpty()) {
      return;
    }
    long references = totals.references();
    for (int level = 0; level <= LAST_LEVEL; level++) {
      if (has(levels, level) && nearAt(level) == null) {
        near.add(new NearStack(buckets, level, references));
        near.sort(Comparator.comparingInt(stack -> stack.level));
      }
    }
    for (long size : plan.lruSizes) {
      int best = bestLevel(levels, size, references);
      if (best != handoverOf(size).level()) {
        Estimate cold = totals.coldMisses();
        handOver(size, best, estimate(size, cold), cold);
      }
    }
    for (int i = near.size() - 1; i >= 0; i--) {
      if (!has(levels, near.get(i).level)) {
        near.remove(i);
      }
    }
  }

  private int bestLevel(int levels, long sizeBlocks, long references) {
    for (int i = 0; i < near.size(); i++) {
      NearStack stack = near.get(i);
      if (has(levels, stack.level) && stack.serves(sizeBlocks, references)) {
        return stack.level;
      }
    }
    return WHOLE;
  }

  private static boolean has(int levels, int level) {
    return (levels >>> level & 1) != 0;
  }

  private @Nullable NearStack nearAt(int level) {
    for (int i = 0; i < near.size(); i++) {
      if (near.get(i).level == level) {
        return near.get(i);
      }
    }
    return null;
  }

  private Handover handoverOf(long sizeBlocks) {
    return handovers.length == 0 ? NEVER : handovers[buckets.of(sizeBlocks)];
  }

  private void setHandover(long sizeBlocks, Handover handover) {
    if (handovers.length == 0) {
      handovers = new Handover[buckets.count()];
      Arrays.fill(handovers, NEVER);
    }
    handovers[buckets.of(sizeBlocks)] = handover;
  }

  /** Makes a size go on from misses that were counted elsewhere. */
  void continueFrom(long sizeBlocks, Estimate soFar, Estimate cold) {
    handOver(sizeBlocks, WHOLE, soFar, cold);
  }

  private void handOver(long sizeBlocks, int level, Estimate soFar, Estimate cold) {
    Estimate before = soFar.without(level == WHOLE ? cold : Estimate.NONE);
    setHandover(sizeBlocks, new Handover(level, before, countsOf(level).beyond(sizeBlocks)));
  }

  /**
   * A bit for each level that some size needs because the whole stack has become too thin for it.
   */
  private int levelsFor(WorkingRange range, double footprintBlocks) {
    Sampling sampling = plan.sampling();
    boolean bySize = sampling.rate() == Sampling.BY_SIZE;

    // By default, about the rate that the whole stack would have if the working range were all
    // there is.
    long usual =
        bySize && range.blocks() > 0
            ? Sampler.threshold(Math.min(0.25, StackThinner.MAX_BLOCKS / range.blocks() / 2))
            : 0;
    long needed = Math.max(usual, sampling.thresholdFrom(range.smallestKept(footprintBlocks)));
    int level = 0;
    while (level < LAST_LEVEL && NearStack.thresholdOf(level + 1) >= needed) {
      level++;
    }
    int levels = 0;
    for (long size : plan.sizes) {
      while (level < LAST_LEVEL && size > NearStack.reachOf(level)) {
        level++;
      }
      long threshold = NearStack.thresholdOf(level);
      if (threshold > whole.threshold()
          && range.keeps(size, footprintBlocks)
          && (whole.threshold() < sampling.thresholdFrom(size)
              || (bySize && threshold >= 2 * whole.threshold()))) {
        levels |= 1 << level;
      }
    }
    return levels;
  }

  private DistanceCounts countsOf(int level) {
    return level == WHOLE ? whole.counts : Objects.requireNonNull(nearAt(level)).counts;
  }

  private double rateAt(long sizeBlocks) {
    int level = handoverOf(sizeBlocks).level();
    return Sampler.rate(level == WHOLE ? whole.threshold() : NearStack.thresholdOf(level));
  }

  void endEpoch() {
    whole.counts.endEpoch();
    near.forEach(stack -> stack.counts.endEpoch());
    Arrays.setAll(handovers, bucket -> handovers[bucket].inEarlierEpoch());
  }

  void save(StateWriter out) {
    whole.save(out);
    out.writeInt(near.size());
    near.forEach(stack -> stack.save(out));
    out.writeInt((int) Arrays.stream(handovers).filter(Handover::happened).count());
    for (int bucket = 0; bucket < handovers.length; bucket++) {
      Handover handover = handovers[bucket];
      if (handover.happened()) {
        out.writeLong(buckets.limitOf(bucket));
        out.writeInt(handover.level());
        handover.before().save(out);
        out.writeDoubles(handover.baseline());
      }
    }
  }

  /**
   * Version 1 did not count at the finer sizes. Each may have had any of the hits of the next size
   * of the grid.
   */
  private void doubtFinerSizes() {
    for (long size : plan.lruSizes) {
      double hits =
          Arrays.stream(whole.counts.beyond(size)).sum()
              - Arrays.stream(whole.counts.beyond(buckets.coarseLimitOf(size))).sum();
      if (hits > 0) {
        double error = hits / MissError.T_95;
        setHandover(
            size,
            new Handover(
                WHOLE, new Estimate(0, 0, error * error, MissError.NONE), new double[GROUPS]));
      }
    }
  }

  /** Version 1 has only the whole stack. */
  void restore(StateReader in, int version) {
    whole.restore(in, version);
    if (version == 1) {
      doubtFinerSizes();
      return;
    }
    for (int left = in.readCount(); left > 0; left--) {
      near.add(NearStack.restore(buckets, in, version));
    }
    for (int left = in.readCount(); left > 0; left--) {
      setHandover(
          in.readLong(),
          new Handover(in.readInt(), Estimate.restore(in, version), in.readDoubles()));
    }
  }
}
