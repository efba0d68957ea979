package io.mrcmon.core.support.table;

import io.mrcmon.core.support.hash.Hashes;

/**
 * A division of a cache into alpha and beta partitions, which removes a cliff (Talus).
 *
 * @param hashThreshold blocks whose {@link #hash} is under this belong to alpha: 0 to 256
 * @param alphaShare alpha's share of the space
 */
public record Split(int hashThreshold, double alphaShare) {
  public static final int HASH_VALUES = 256;

  /** Everything is in beta: the cache behaves as if it were not split. */
  public static final Split NONE = new Split(0, 0);

  private static final long SEED = Hashes.seed(0, "slide");

  public Split {
    if (hashThreshold < 0 || hashThreshold > HASH_VALUES || !(alphaShare >= 0 && alphaShare <= 1)) {
      throw new IllegalArgumentException(
          "a split needs a hash threshold of 0 to 256 and an alpha share of 0 to 1");
    }
  }

  /** A block's 8-bit hash. It is independent of the sampling, so mini-caches can be split too. */
  public static int hash(long block) {
    return (int) (Hashes.ofBlock(block, SEED) >>> 56);
  }

  public boolean isAlpha(long block) {
    return hash(block) < hashThreshold;
  }
}
