package io.mrcmon.core.models.minisim;

/**
 * The misses of one cache over the whole stream.
 *
 * @param variance of {@code misses}, from which blocks were sampled
 * @param entries the sampled blocks that stood for the cache; 0 if its size is beyond doubt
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
