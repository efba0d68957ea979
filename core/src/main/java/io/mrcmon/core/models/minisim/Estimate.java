package io.mrcmon.core.models.minisim;

import io.mrcmon.core.curves.MissError;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/**
 * The misses of one cache over the whole stream.
 *
 * @param variance of {@code misses}, from which blocks were sampled
 * @param epochError of {@code epochMisses}, from the same
 * @param entries the mini-cache's capacity, from which the noise in its size follows; 0 if there is
 *     none
 * @param emulatedSize the size that those entries stood for at the realised rate, in blocks
 */
record Estimate(
    double misses,
    double epochMisses,
    double variance,
    MissError epochError,
    double entries,
    double emulatedSize,
    boolean approximate) {
  static final Estimate NONE = new Estimate(0, 0, 0, MissError.NONE);

  /** Misses that belong to no one size. */
  Estimate(double misses, double epochMisses, double variance, MissError epochError) {
    this(misses, epochMisses, variance, epochError, 0, 0, false);
  }

  Estimate plus(Estimate more) {
    return new Estimate(
        misses + more.misses,
        epochMisses + more.epochMisses,
        variance + more.variance,
        epochError.plus(more.epochError),
        entries,
        emulatedSize,
        approximate);
  }

  /** What is left of these misses without a part of them. */
  Estimate without(Estimate part) {
    return new Estimate(
        misses - part.misses,
        epochMisses - part.epochMisses,
        Math.max(0, variance - part.variance),
        epochError);
  }

  /** The same misses, once their epoch has ended. */
  Estimate inEarlierEpoch() {
    return new Estimate(misses, 0, variance, MissError.NONE);
  }

  /** The same misses, from a cache that saw blocks at this rate, and stood for this size. */
  Estimate from(double cacheEntries, double rate, double sizeBlocks, boolean forgot) {
    return new Estimate(
        misses,
        epochMisses,
        variance,
        epochError,
        rate == 1 ? 0 : cacheEntries / (1 - rate),
        sizeBlocks,
        forgot);
  }

  /**
   * A guess at the misses of a size that lies {@code along} of the way to another. The truth may be
   * at either end.
   */
  Estimate toward(Estimate other, double along) {
    double rise = other.misses - misses;
    double epochRise = other.epochMisses - epochMisses;
    double doubt = Math.max(along, 1 - along) / MissError.T_95;
    return new Estimate(
        misses + along * rise,
        epochMisses + along * epochRise,
        Math.max(variance, other.variance) + doubt * doubt * rise * rise,
        epochError.plus(MissError.ofNoise(doubt * doubt * epochRise * epochRise)));
  }

  /** Saves the misses and their errors. */
  void save(StateWriter out) {
    out.writeDoubles(new double[] {misses, epochMisses, variance});
    epochError.save(out);
  }

  /** Version 1 of a simulation's state has no error of the epoch. */
  static Estimate restore(StateReader in, int version) {
    double[] sums = in.readDoubles();
    return new Estimate(
        sums[0], sums[1], sums[2], version == 1 ? MissError.NONE : MissError.restore(in));
  }
}
