package io.mrcmon.core.models.minisim;

import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.sampling.Sampling;
import java.util.List;

/**
 * Lowers the LRU stack's sampling rate as the footprint grows, so that its memory stays bounded.
 */
final class StackThinner {
  private static final int MAX_BLOCKS = 32_768;

  private final SimulationPlan plan;
  private final SampledStack stack;
  private final MiniCacheFeed feed;
  private final Estimator estimator;
  private final double footprintBlocks;

  /** Serves for one call of {@link #thin}. The feed's backlog must be empty. */
  StackThinner(SampledStack stack, Estimator estimator) {
    this.stack = stack;
    this.estimator = estimator;
    plan = estimator.plan();
    feed = estimator.feed();
    footprintBlocks = estimator.footprintBlocks();
  }

  /**
   * The threshold of a new stack: every block, or what the smallest size needs at the user's rate.
   */
  static long firstThreshold(SimulationPlan plan) {
    Sampling sampling = plan.sampling();
    return sampling.rate() == Sampling.BY_SIZE
        ? Sampler.RANKS
        : sampling.thresholdFrom(plan.sizes[0]);
  }

  void thin() {
    Sampling sampling = plan.sampling();
    int smallest = 0;
    while (!plan.keeps(plan.sizes[smallest], footprintBlocks)) {
      smallest++;
    }
    long needed = sampling.thresholdFrom(plan.sizes[smallest]);
    if (sampling.rate() != Sampling.BY_SIZE && needed < stack.threshold()) {
      stack.lowerTo(needed);
    }
    // A small size may need more than the user's rate, but only the user's rate may exceed the
    // bound.
    long floor = Sampler.threshold(sampling.rate());
    while (stack.size() > MAX_BLOCKS && stack.threshold() > floor) {
      lowerTo(Math.max(floor, stack.threshold() * 13 / 16));
    }
    stack.correct(footprintBlocks);
  }

  /**
   * A size that the lower rate would leave too few blocks first gets an LRU mini-cache of its own.
   */
  private void lowerTo(long threshold) {
    for (long size : plan.sizes) {
      if (plan.kinds().contains(PolicySpec.LRU)
          && Sampler.rate(threshold) * size < Sampling.MIN_ENTRIES
          && plan.keeps(size, footprintBlocks)
          && feed.find(PolicySpec.LRU, size) == null) {
        feed.insert(copyTop(size));
      }
    }
    stack.lowerTo(threshold);
  }

  /** An LRU mini-cache that holds the top of the stack, and goes on from the stack's misses. */
  private MiniCachesOfSize copyTop(long size) {
    int entries = (int) (Sampler.rate(stack.threshold()) * size);
    long threshold = Sampler.threshold((double) entries / size);
    MiniCachesOfSize lru =
        new MiniCachesOfSize(plan, List.of(PolicySpec.LRU), size, threshold, entries);
    for (long block : stack.blocks()) {
      if (plan.sampler.rank(block) < threshold) {
        lru.caches().get(0).access(block);
      }
    }
    lru.startFrom(estimator.fromStack(stack, size), 0, stack);
    return lru;
  }
}
