package io.mrcmon.core.sampling;

import io.mrcmon.core.support.table.BlockTable;

/**
 * How far caches are scaled down.
 *
 * @param rate one rate for every size, 1 for none, or {@link #BY_SIZE}
 * @param dense whether the mini-caches that {@link #BY_SIZE} chooses are four times as large
 */
public record Sampling(double rate, Sampler.Method method, long seed, boolean dense) {
  /** Chooses the rate for each size: 1/32, or what keeps a mini-cache at 256 to 2,048 entries. */
  public static final double BY_SIZE = 0;

  public static final Sampling DEFAULT = new Sampling(BY_SIZE, Sampler.Method.STRATIFIED, 0);
  public static final Sampling EXACT = new Sampling(1, Sampler.Method.STRATIFIED, 0);

  /** Under this a mini-cache's queues are too short to behave like the real ones. */
  public static final int MIN_ENTRIES = 256;

  private static final int MAX_ENTRIES = 2048;
  private static final int DENSE_FACTOR = 4;
  private static final double USUAL_RATE = 1.0 / 32;
  private static final int MIN_ENTRIES_AT_FIXED_RATE = 100;

  public Sampling {
    if (!(rate >= 0 && rate <= 1)) {
      throw new IllegalArgumentException("a sampling rate must be from 0 to 1, not " + rate);
    }
  }

  public Sampling(double rate, Sampler.Method method, long seed) {
    this(rate, method, seed, false);
  }

  public boolean isExact() {
    return rate == 1;
  }

  /** The same hash, with the rate chosen for each size. */
  public Sampling bySize() {
    return new Sampling(BY_SIZE, method, seed);
  }

  /** The same with larger mini-caches, unless the user has set the rate. */
  public Sampling denser() {
    return new Sampling(rate, method, seed, rate == BY_SIZE);
  }

  public Sampler sampler() {
    return new Sampler(method, seed);
  }

  /** The capacity of the mini-cache that stands for a cache of this size. */
  public int entries(long sizeBlocks) {
    return (int) Math.min(unroundedEntries(sizeBlocks), BlockTable.MAX_ENTRIES);
  }

  /** The rank under which that mini-cache sees a block. */
  public long threshold(long sizeBlocks) {
    return Sampler.threshold(Math.floor(unroundedEntries(sizeBlocks)) / (double) sizeBlocks);
  }

  /** A threshold that is at least that of this size and of every larger one. */
  public long thresholdFrom(long sizeBlocks) {
    return Sampler.threshold(unroundedEntries(sizeBlocks) / (double) sizeBlocks);
  }

  private double unroundedEntries(long sizeBlocks) {
    double size = (double) sizeBlocks;
    return Math.min(
        size,
        rate == BY_SIZE
            ? (dense ? DENSE_FACTOR : 1)
                * Math.max(MIN_ENTRIES, Math.min(MAX_ENTRIES, size * USUAL_RATE))
            : Math.max(MIN_ENTRIES_AT_FIXED_RATE, size * rate));
  }
}
