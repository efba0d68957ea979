package io.mrcmon.core.models.minisim;

/**
 * The misses of one cache over the whole stream.
 *
 * @param variance of {@code misses}, from which blocks were sampled
 * @param entries the mini-cache's capacity, from which the noise in its size follows; 0 if there is
 *     none
 * @param emulatedSize the size that those entries stood for at the realised rate, in blocks
 */
record Estimate(
    double misses,
    double epochMisses,
    double variance,
    double entries,
    double emulatedSize,
    boolean approximate) {

  Estimate plus(double moreMisses, double moreEpochMisses, double moreVariance) {
    return new Estimate(
        misses + moreMisses,
        epochMisses + moreEpochMisses,
        variance + moreVariance,
        entries,
        emulatedSize,
        approximate);
  }
}
