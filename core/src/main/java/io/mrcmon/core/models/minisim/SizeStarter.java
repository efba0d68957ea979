package io.mrcmon.core.models.minisim;

import io.mrcmon.core.sampling.Sampling;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Starts each size's mini-caches. Given sizes start at once. A size of the grid starts when it is
 * half full, so sizes far above the footprint cost nothing.
 */
final class SizeStarter {
  /** A size that returns is reported after this many references for each of its blocks. */
  private static final int WARM_REFERENCES = 2;

  final UnfilledCaches unfilled = new UnfilledCaches();

  /** The index in the plan of the smallest size that has not started. */
  int nextSize;

  private final SimulationPlan plan;
  private final MiniCacheFeed feed;

  SizeStarter(SimulationPlan plan, MiniCacheFeed feed) {
    this.plan = plan;
    this.feed = feed;
    while (!plan.followsFootprint() && !plan.simulated.isEmpty() && nextSize < plan.sizes.length) {
      start(plan.sizes[nextSize++], null);
    }
  }

  /** The sampling threshold that the waiting sizes need; 0 if none waits. */
  long threshold() {
    return anyWaits() ? plan.sampling().thresholdFrom(plan.sizes[nextSize]) : 0;
  }

  /**
   * Takes a sample of the run's references up to {@code to}, but stops when a size is due to start,
   * and cuts the sample there.
   *
   * @return the index in the run at which it stopped
   */
  int add(SampledReferences sample, int to) {
    int filled = anyWaits() ? unfilled.add(sample, threshold(), halfFull(), plan.writes()) : -1;
    if (filled < 0) {
      return to;
    }
    sample.truncate(filled);
    return filled;
  }

  boolean isDue() {
    return anyWaits() && unfilled.size() >= halfFull();
  }

  /** Starts the size that is due, in the state that it would have reached by now. */
  void startDue(Estimate missesSoFar, @Nullable SampledStack stack) {
    long size = plan.sizes[nextSize++];
    EarlierAccesses earlier = unfilled.accesses(plan.sampler, plan.sampling().threshold(size));
    start(size, earlier).startFrom(missesSoFar, earlier.distinctBlocks(), stack);
    if (anyWaits()) {
      unfilled.lowerTo(threshold(), plan.sampler);
    }
  }

  /** Whether a size can be reported: it has not been dropped, or it is back and warm. */
  boolean isReady(long sizeBlocks) {
    return !anyWaits() || sizeBlocks >= plan.sizes[nextSize] || feed.hasWarm(sizeBlocks);
  }

  /** Starts again each size that was dropped and is wanted, with the blocks that LRU would hold. */
  void restart(LongPredicate wanted, @Nullable LruStacks stacks, long references) {
    for (int i = 0; i < nextSize; i++) {
      long size = plan.sizes[i];
      if (wanted.test(size) && !feed.has(size)) {
        start(size, null)
            .warmUp(
                stacks == null ? new long[0] : stacks.blocksFor(size),
                plan.sampler,
                references + WARM_REFERENCES * size);
      }
    }
  }

  private boolean anyWaits() {
    return plan.followsFootprint() && nextSize < plan.sizes.length && !plan.simulated.isEmpty();
  }

  private int halfFull() {
    return plan.sampling().entries(plan.sizes[nextSize]) / 2;
  }

  private MiniCachesOfSize start(long size, @Nullable EarlierAccesses earlier) {
    Sampling sampling = plan.sampling();
    MiniCachesOfSize started =
        new MiniCachesOfSize(
            plan, plan.simulated, size, sampling.threshold(size), sampling.entries(size));
    feed.insert(started, earlier);
    return started;
  }
}
