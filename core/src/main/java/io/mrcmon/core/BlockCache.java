package io.mrcmon.core;

import io.mrcmon.core.models.policy.AdaptiveCache;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.support.table.Split;
import java.util.function.LongConsumer;

/**
 * Decides which blocks a cache keeps, under any policy, and can follow mrcmon's advice while it
 * runs. It holds no data. It is not safe for concurrent use.
 */
public final class BlockCache {
  private final AdaptiveCache cache;

  private BlockCache(AdaptiveCache cache) {
    this.cache = cache;
  }

  /**
   * Makes an empty cache.
   *
   * @param policy with any parameters, as in {@code arc} or {@code lirs:f=1.5}
   * @param capacityBlocks how many blocks it may hold
   * @throws IllegalArgumentException if no cache can run the policy, or the capacity is under 1
   */
  public static BlockCache create(String policy, int capacityBlocks) {
    return new BlockCache(new AdaptiveCache(PolicySpec.parse(policy), capacityBlocks, true));
  }

  /**
   * References a block, which is resident afterwards.
   *
   * @param block any number that names it
   * @return whether it was resident before
   */
  public boolean access(long block) {
    return cache.access(block);
  }

  /**
   * Forgets a block, without telling the eviction listener.
   *
   * @param block which need not be resident
   */
  public void invalidate(long block) {
    cache.invalidate(block);
  }

  /**
   * Sets the listener that is told, during {@link #access}, each block whose data must go.
   *
   * @param listener must not use this cache
   */
  public void onEviction(LongConsumer listener) {
    cache.onEviction(listener);
  }

  /**
   * Applies {@code advice.run} of a tuning message. Every resident block stays.
   *
   * @param policy the policy to run from now on
   * @param hashThreshold SLIDE's threshold, 0 to 256; 0 for no split
   * @param alphaShare the alpha partition's share of the space, 0 to 1
   * @throws IllegalArgumentException if a value is out of range, or the policy cannot be split
   */
  public void follow(String policy, int hashThreshold, double alphaShare) {
    cache.run(PolicySpec.parse(policy), new Split(hashThreshold, alphaShare));
  }

  /** Returns the policy that is running, with its parameters. */
  public String policy() {
    return cache.spec().label();
  }
}
