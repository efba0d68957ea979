package io.mrcmon.core.advice.closedloop;

/**
 * What full-size caches of one policy and size really missed.
 *
 * @param misses of the cache that followed the advice
 * @param bestStatic the best fixed choice in hindsight, among those that the advice could make
 * @param changes how often the advice changed the cache
 * @param epochs those that ended, each a chance to change it
 */
public record ClosedLoopResult(
    String policy,
    long sizeBytes,
    long references,
    long misses,
    long untunedMisses,
    long bestStaticMisses,
    String bestStatic,
    int changes,
    long epochs) {}
