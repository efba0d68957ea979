package io.mrcmon.core.models.minisim;

import io.mrcmon.core.curves.CurveModel;
import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.sampling.Footprint;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Miss ratio curves from scaled-down caches (Waldspurger et al., "Cache Modeling and Optimization
 * using Miniature Simulations", section 3). LRU's curve comes from one sampled stack, which also
 * calibrates the other policies' mini-caches.
 */
public final class MiniSimulation implements CurveModel {
  /** Rates and sizes change only at ticks, which are this many references apart, or more. */
  private static final int MIN_TICK = References.CAPACITY;

  private static final int MAX_TICK = 128 * MIN_TICK;

  /** The stack's rate falls once it holds more blocks than this. */
  private static final int STACK_BLOCKS = 32_768;

  private final SimulationPlan plan;
  private final Footprint footprint;
  private final @Nullable SampledStack stack;
  private final UnfilledCaches prelude = new UnfilledCaches();

  private final MiniCacheFeed levels;

  /** The index in the plan of the first size for which the prelude still stands. */
  private int waiting;

  private long references;
  private long nextTick = MIN_TICK;
  private long certainMisses;
  private long previousBlock;
  private long referencesAtEpochStart;
  private long certainMissesAtEpochStart;
  private double footprintAtEpochStart;

  public MiniSimulation(SimulationPlan plan) {
    this.plan = plan;
    Sampling sampling = plan.sampling();
    footprint = new Footprint(sampling.isExact(), sampling.seed());
    long stackThreshold = isFixedSize() ? Sampler.RANKS : sampling.thresholdFrom(plan.sizes[0]);
    stack =
        plan.buckets == null ? null : new SampledStack(plan.buckets, plan.sampler, stackThreshold);
    levels = new MiniCacheFeed(stack, plan.sharesCores());
    while (!plan.followsFootprint() && !plan.simulated.isEmpty() && waiting < plan.sizes.length) {
      addLevel(plan.sizes[waiting++]);
    }
  }

  public SimulationPlan plan() {
    return plan;
  }

  public long references() {
    return references;
  }

  public double footprintBlocks() {
    return footprint.blocks();
  }

  /** The plan's sizes, or the grid's for the footprint so far. */
  public long[] sizesBlocks() {
    return plan.followsFootprint() ? SizeGrid.upTo(footprint.blocks()) : plan.sizes.clone();
  }

  @Override
  public void add(References run, int from, int to) {
    add(run, from, to, null);
  }

  /**
   * Takes references {@code [from, to)}.
   *
   * @param hints passed to the caches with each reference; null for the standard ones
   */
  public void add(References run, int from, int to, long @Nullable [] hints) {
    for (int start = from, end; start < to; start = end) {
      end = (int) Math.min(to, start + nextTick - references);
      if (plan.isOneExactCache() && hints == null) {
        levels.settled().get(0).addAlone(run, start, end, footprint);
      } else {
        end = plan.kinds().isEmpty() ? end : simulate(run, start, end, hints);
        footprint.add(run, start, end);
      }
      certainMisses += plan.writes().certainMisses(run, start, end);
      references += end - start;
      previousBlock = run.blocks[end - 1];
      startDueLevels();
      if (references == nextTick) {
        followFootprint();
        // Each tick empties the backlog, so let about a run's worth of samples come between two.
        long apart = MIN_TICK * Sampler.RANKS / Math.max(1, highestThreshold());
        nextTick += Math.min(apart, Math.min(MAX_TICK, Math.max(MIN_TICK, references / 16)));
      }
    }
  }

  public void discard(Discard discard) {
    prelude.discard(discard);
    levels.settled().forEach(level -> level.caches().forEach(cache -> cache.discard(discard)));
  }

  /** Simulates up to {@code to}, or only until a level is due to start; returns where it ended. */
  private int simulate(References run, int from, int to, long @Nullable [] hints) {
    SampledReferences sample =
        SampledReferences.of(run, from, to, plan.sampler, highestThreshold(), previousBlock, hints);
    int end = to;
    if (hasPrelude()) {
      int filled = prelude.add(sample, preludeThreshold(), preludeLimit(), plan.writes());
      end = filled < 0 ? to : filled;
      sample.truncate(end);
    }
    // The backlog is kept small beside the models, so that an idle volume has next to none.
    levels.add(sample, (int) Math.min(References.CAPACITY, footprint.blocks() / 8));
    return end;
  }

  private long highestThreshold() {
    return Math.max(levels.threshold(), hasPrelude() ? preludeThreshold() : 0);
  }

  private boolean hasPrelude() {
    return plan.followsFootprint() && waiting < plan.sizes.length && !plan.simulated.isEmpty();
  }

  private long preludeThreshold() {
    return plan.sampling().thresholdFrom(plan.sizes[waiting]);
  }

  private int preludeLimit() {
    return plan.sampling().entries(plan.sizes[waiting]) / 2;
  }

  private void startDueLevels() {
    while (hasPrelude() && prelude.size() >= preludeLimit()) {
      MiniCachesOfSize level = addLevel(plan.sizes[waiting++]);
      int blocks = prelude.replay(level.caches(), plan.sampler, level.threshold);
      level.startFrom(estimator().withoutEvictions(), blocks, stack);
      if (hasPrelude()) {
        prelude.lowerTo(preludeThreshold(), plan.sampler);
      }
    }
  }

  private MiniCachesOfSize addLevel(long size) {
    Sampling sampling = plan.sampling();
    MiniCachesOfSize level =
        new MiniCachesOfSize(
            plan, plan.simulated, size, sampling.threshold(size), sampling.entries(size));
    levels.insert(level);
    return level;
  }

  private void followFootprint() {
    levels.flush();
    levels.keepOnly(this::isKept);
    if (stack == null) {
      return;
    }
    Sampling sampling = plan.sampling();
    int smallest = 0;
    while (!isKept(plan.sizes[smallest])) {
      smallest++;
    }
    if (!isFixedSize() && sampling.thresholdFrom(plan.sizes[smallest]) < stack.threshold()) {
      stack.lowerTo(sampling.thresholdFrom(plan.sizes[smallest]));
    }
    // A small size may raise the stack above a given rate, but not make it grow without bound.
    long floor = Sampler.threshold(sampling.rate());
    while (stack.size() > STACK_BLOCKS && stack.threshold() > floor) {
      lowerStack(stack, Math.max(floor, stack.threshold() * 13 / 16));
    }
    stack.correct(footprint.blocks());
  }

  /** Lowers the stack's rate. A size that it would then blur gets an LRU mini-cache cut from it. */
  private void lowerStack(SampledStack sampled, long threshold) {
    for (long size : plan.sizes) {
      if (plan.kinds().contains(PolicySpec.LRU)
          && Sampler.rate(threshold) * size < Sampling.MIN_ENTRIES
          && isKept(size)
          && levels.find(PolicySpec.LRU, size) == null) {
        int entries = (int) (Sampler.rate(sampled.threshold()) * size);
        long own = Sampler.threshold((double) entries / size);
        MiniCachesOfSize level =
            new MiniCachesOfSize(plan, List.of(PolicySpec.LRU), size, own, entries);
        for (long block : sampled.blocks()) {
          if (plan.sampler.rank(block) < own) {
            level.caches().get(0).access(block);
          }
        }
        level.startFrom(estimator().fromStack(sampled, size), 0, sampled);
        levels.insert(level);
      }
    }
    sampled.lowerTo(threshold);
  }

  private boolean isFixedSize() {
    return plan.sampling().rate() == Sampling.BY_SIZE;
  }

  private boolean isKept(long size) {
    return !plan.followsFootprint() || SizeGrid.keeps(size, footprint.blocks());
  }

  @Override
  public List<CurveSample> sample(long[] sizesBlocks) {
    long[] sizes =
        Arrays.stream(sizesBlocks)
            .filter(size -> Arrays.binarySearch(plan.sizes, size) >= 0 && isKept(size))
            .toArray();
    long epochReferences = references - referencesAtEpochStart;
    Estimator estimator = estimator();
    return plan.kinds().stream()
        .map(kind -> estimator.curve(kind, sizes, references, epochReferences))
        .toList();
  }

  private Estimator estimator() {
    double epochCertain = (double) (certainMisses - certainMissesAtEpochStart);
    Estimate certain = new Estimate((double) certainMisses, epochCertain, 0, 0, 0, false);
    return new Estimator(plan, levels, stack, prelude, footprint.blocks(), cold(), certain);
  }

  private Estimate cold() {
    double blocks = Math.min(footprint.blocks(), (double) references);
    double variance = footprint.error() * footprint.error();
    return new Estimate(blocks, blocks - footprintAtEpochStart, variance, 0, 0, false);
  }

  @Override
  public void endEpoch() {
    referencesAtEpochStart = references;
    certainMissesAtEpochStart = certainMisses;
    footprintAtEpochStart = cold().misses();
    prelude.endEpoch();
    levels.settled().forEach(MiniCachesOfSize::endEpoch);
    if (stack != null) {
      stack.endEpoch();
    }
  }

  @Override
  public void save(StateWriter out) {
    List<MiniCachesOfSize> all = levels.settled();
    out.writeLong(nextTick);
    out.writeLongs(
        new long[] {
          references,
          certainMisses,
          previousBlock,
          referencesAtEpochStart,
          certainMissesAtEpochStart
        });
    out.writeDouble(footprintAtEpochStart);
    out.writeInt(waiting);
    footprint.save(out);
    prelude.save(out);
    if (stack != null) {
      stack.save(out);
    }
    out.writeInt(all.size());
    all.forEach(level -> level.save(out));
  }

  @Override
  public void restore(StateReader in) {
    restore(in, plan);
  }

  /** Restores from a simulation whose plan had the same sizes, and these kinds or more. */
  public void restore(StateReader in, SimulationPlan saved) {
    nextTick = in.readLong();
    long[] counts = in.readLongs();
    references = counts[0];
    certainMisses = counts[1];
    previousBlock = counts[2];
    referencesAtEpochStart = counts[3];
    certainMissesAtEpochStart = counts[4];
    footprintAtEpochStart = in.readDouble();
    waiting = in.readInt();
    footprint.restore(in);
    prelude.restore(in);
    if (saved.buckets != null) {
      (stack != null ? stack : new SampledStack(saved.buckets, saved.sampler, 1)).restore(in);
    }
    levels.settled().clear();
    for (int left = in.readCount(); left > 0; left--) {
      MiniCachesOfSize level = MiniCachesOfSize.restore(saved, plan, in);
      if (!level.caches().isEmpty()) {
        levels.insert(level);
      }
    }
  }
}
