package io.mrcmon.core.models.minisim;

import static io.mrcmon.core.models.minisim.SampledReferences.GROUPS;

import io.mrcmon.core.curves.MissError;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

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
  private final NavigableMap<Integer, NearStack> near = new TreeMap<>();

  /** By size, for those that have ever changed their stack. */
  private final Map<Long, Handover> handovers = new TreeMap<>();

  /**
   * The moment when a stack took a size over.
   *
   * @param before the size's misses until then
   * @param baseline that stack's own count by group, then
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Handover(int level, Estimate before, double[] baseline) {}

  private static final Handover NEVER = new Handover(WHOLE, Estimate.NONE, new double[GROUPS]);

  LruStacks(SimulationPlan plan, DistanceBuckets buckets) {
    this.plan = plan;
    this.buckets = buckets;
    whole = new SampledStack(buckets, plan.sampler, StackThinner.firstThreshold(plan));
  }

  /** The highest threshold of any stack. */
  long threshold() {
    return near.isEmpty()
        ? whole.threshold()
        : Math.max(whole.threshold(), near.firstEntry().getValue().threshold);
  }

  /** Feeds the near stacks, and leaves the sample as it is. */
  void addToNear(SampledReferences sample) {
    SampledReferences narrowed = sample;
    for (NearStack stack : near.values()) {
      narrowed = narrowed.below(stack.threshold);
      stack.add(narrowed);
    }
  }

  /**
   * @param cold the first references, known from the footprint
   */
  Estimate estimate(long sizeBlocks, Estimate cold) {
    Handover handover = handovers.getOrDefault(sizeBlocks, NEVER);
    DistanceCounts counts = countsOf(handover.level());
    double[] lifetime = counts.beyond(sizeBlocks);
    double[] epoch = counts.beyondAtEpochStart(sizeBlocks);
    double misses = 0;
    double epochMisses = 0;
    for (int group = 0; group < GROUPS; group++) {
      epoch[group] = lifetime[group] - Math.max(epoch[group], handover.baseline()[group]);
      lifetime[group] -= handover.baseline()[group];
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
    NearStack stack = near.get(handovers.getOrDefault(sizeBlocks, NEVER).level());
    return stack == null ? whole.blocks() : stack.blocks();
  }

  /**
   * Starts and ends near stacks, and gives each size to the best. Every reference must have been
   * fed.
   */
  void rearrange(WorkingRange range, Estimate cold, long references) {
    Set<Integer> levels = levelsFor(range, cold.misses());
    if (levels.isEmpty() && near.isEmpty()) {
      return;
    }
    levels.forEach(
        level -> near.computeIfAbsent(level, key -> new NearStack(buckets, level, references)));
    for (long size : plan.lruSizes) {
      int best =
          levels.stream()
              .filter(level -> Objects.requireNonNull(near.get(level)).serves(size, references))
              .findFirst()
              .orElse(WHOLE);
      if (best != handovers.getOrDefault(size, NEVER).level()) {
        handOver(size, best, estimate(size, cold), cold);
      }
    }
    near.keySet().retainAll(levels);
  }

  /** Makes a size go on from misses that were counted elsewhere. */
  void continueFrom(long sizeBlocks, Estimate soFar, Estimate cold) {
    handOver(sizeBlocks, WHOLE, soFar, cold);
  }

  private void handOver(long sizeBlocks, int level, Estimate soFar, Estimate cold) {
    Estimate before = soFar.without(level == WHOLE ? cold : Estimate.NONE);
    handovers.put(sizeBlocks, new Handover(level, before, countsOf(level).beyond(sizeBlocks)));
  }

  /**
   * The levels, ascending, that some size needs because the whole stack has become too thin for it.
   */
  private Set<Integer> levelsFor(WorkingRange range, double footprintBlocks) {
    Sampling sampling = plan.sampling();
    boolean bySize = sampling.rate() == Sampling.BY_SIZE;
    long[] sizes =
        Arrays.stream(plan.sizes).filter(size -> range.keeps(size, footprintBlocks)).toArray();
    // By default, about the rate that the whole stack would have if the working range were all
    // there is.
    long usual =
        bySize && range.blocks() > 0
            ? Sampler.threshold(Math.min(0.25, StackThinner.MAX_BLOCKS / range.blocks() / 2))
            : 0;
    long needed = Math.max(usual, sampling.thresholdFrom(sizes[0]));
    int level = 0;
    while (level < LAST_LEVEL && NearStack.thresholdOf(level + 1) >= needed) {
      level++;
    }
    Set<Integer> levels = new TreeSet<>();
    for (long size : sizes) {
      while (level < LAST_LEVEL && size > NearStack.reachOf(level)) {
        level++;
      }
      long threshold = NearStack.thresholdOf(level);
      if (threshold > whole.threshold()
          && (whole.threshold() < sampling.thresholdFrom(size)
              || (bySize && threshold >= 2 * whole.threshold()))) {
        levels.add(level);
      }
    }
    return levels;
  }

  private DistanceCounts countsOf(int level) {
    return level == WHOLE ? whole.counts : Objects.requireNonNull(near.get(level)).counts;
  }

  private double rateAt(long sizeBlocks) {
    int level = handovers.getOrDefault(sizeBlocks, NEVER).level();
    return Sampler.rate(level == WHOLE ? whole.threshold() : NearStack.thresholdOf(level));
  }

  void endEpoch() {
    whole.counts.endEpoch();
    near.values().forEach(stack -> stack.counts.endEpoch());
    handovers.replaceAll(
        (size, each) ->
            new Handover(each.level(), each.before().inEarlierEpoch(), each.baseline()));
  }

  void save(StateWriter out) {
    whole.save(out);
    out.writeInt(near.size());
    near.values().forEach(stack -> stack.save(out));
    out.writeInt(handovers.size());
    handovers.forEach(
        (size, handover) -> {
          out.writeLong(size);
          out.writeInt(handover.level());
          handover.before().save(out);
          out.writeDoubles(handover.baseline());
        });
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
        handovers.put(
            size,
            new Handover(
                WHOLE, new Estimate(0, 0, error * error, MissError.NONE), NEVER.baseline()));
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
      NearStack stack = NearStack.restore(buckets, in, version);
      near.put(stack.level, stack);
    }
    for (int left = in.readCount(); left > 0; left--) {
      handovers.put(
          in.readLong(),
          new Handover(in.readInt(), Estimate.restore(in, version), in.readDoubles()));
    }
  }
}
