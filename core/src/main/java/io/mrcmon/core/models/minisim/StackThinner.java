package io.mrcmon.core.models.minisim;

import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.sampling.Sampling;

/**
 * Lowers the LRU stack's sampling rate as the footprint grows, so that its memory stays bounded.
 */
final class StackThinner {
  static final int MAX_BLOCKS = 32_768;

  private StackThinner() {}

  /**
   * The threshold of a new stack: every block, or what the smallest size needs at the user's rate.
   */
  static long firstThreshold(SimulationPlan plan) {
    Sampling sampling = plan.sampling();
    return sampling.rate() == Sampling.BY_SIZE
        ? Sampler.RANKS
        : sampling.thresholdFrom(plan.sizes[0]);
  }

  /** The stack must have had every reference. */
  static void thin(
      SampledStack stack, Sampling sampling, long smallestSize, double footprintBlocks) {
    long needed = sampling.thresholdFrom(smallestSize);
    if (sampling.rate() != Sampling.BY_SIZE && needed < stack.threshold()) {
      stack.lowerTo(needed);
    }
    // A small size may need more than the user's rate, but only the user's rate may exceed the
    // bound.
    long floor = Sampler.threshold(sampling.rate());
    while (stack.size() > MAX_BLOCKS && stack.threshold() > floor) {
      stack.lowerTo(Math.max(floor, stack.threshold() * 13 / 16));
    }
    stack.correct(footprintBlocks);
  }
}
