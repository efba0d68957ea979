package io.mrcmon.core.advice.closedloop;

import io.mrcmon.core.curves.DeviceLoad;
import org.jspecify.annotations.Nullable;

/**
 * What full-size caches of one policy and size really missed.
 *
 * @param misses of the cache that followed the advice
 * @param bestStatic the best fixed choice in hindsight, among those that the advice could make
 * @param changes how often the advice changed the cache
 * @param epochs those that ended, each a chance to change it
 * @param loads null but for a real cache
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
    long epochs,
    @Nullable Loads loads) {
  /** What each of the three caches made its devices do. */
  public record Loads(DeviceLoad tuned, DeviceLoad untuned, DeviceLoad bestStatic) {}
}
