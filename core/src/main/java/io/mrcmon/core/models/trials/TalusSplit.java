package io.mrcmon.core.models.trials;

import io.mrcmon.core.curves.Smoother;
import io.mrcmon.core.support.table.Split;

/**
 * The split that makes a cache act as a mix of a smaller cache, alpha, and a larger one, beta
 * (Beckmann and Sanchez, HPCA 2015).
 */
public final class TalusSplit {
  /**
   * Beta sits at the foot of a cliff, where a few blocks too many lose every hit. So the split aims
   * this much further.
   */
  private static final double SAFETY = 1.05;

  private TalusSplit() {}

  /** The split for a size that lies between two corners of the hull. */
  public static Split of(long sizeBytes, long alphaBytes, long betaBytes) {
    double rho = rho(sizeBytes, alphaBytes, betaBytes);
    int threshold = (int) Math.min(Split.HASH_VALUES - 1, Math.ceil(rho * Split.HASH_VALUES));
    double share = (double) threshold / Split.HASH_VALUES * alphaBytes / sizeBytes;
    return new Split(threshold, Smoother.rounded(share));
  }

  /** The share of the blocks that go to alpha. */
  static double rho(long sizeBytes, long alphaBytes, long betaBytes) {
    return (betaBytes * SAFETY - sizeBytes) / (betaBytes * SAFETY - alphaBytes);
  }
}
