package io.mrcmon.benchmarks.accuracy;

import io.mrcmon.core.models.policy.Policy;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.support.table.Split;
import org.jspecify.annotations.Nullable;

/**
 * Classic Talus (Beckmann and Sanchez, HPCA 2015): two separate caches of fixed sizes. It cannot be
 * split anew while running, which is what SLIDE is for.
 */
final class Talus {
  private final Split split;
  private final @Nullable Policy alpha;
  private final @Nullable Policy beta;

  Talus(PolicySpec policy, int capacityBlocks, Split split) {
    this.split = split;
    int alphaBlocks = (int) Math.round(split.alphaShare() * capacityBlocks);
    alpha = alphaBlocks == 0 ? null : policy.create(alphaBlocks);
    beta = alphaBlocks == capacityBlocks ? null : policy.create(capacityBlocks - alphaBlocks);
  }

  /**
   * References a block, and tells whether it was a hit. A partition without space always misses.
   */
  boolean access(long block) {
    Policy partition = split.isAlpha(block) ? alpha : beta;
    return partition != null && partition.access(block);
  }
}
