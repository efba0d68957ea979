package io.mrcmon.core.models.real;

import io.mrcmon.core.models.real.spec.RealCacheSpec;
import java.util.List;

/**
 * Which real caches are modelled for every volume, beside the one that it has.
 *
 * @param sizesBytes empty for a grid
 * @param requestsPerSecond the pace of requests that have no time
 * @param compares whether each kind of cache is tried at many settings, to compare their best
 */
public record RealCacheOptions(
    List<RealCacheSpec> caches, List<Long> sizesBytes, double requestsPerSecond, boolean compares) {
  public static final RealCacheOptions DEFAULTS =
      new RealCacheOptions(List.of(), List.of(), 1000, false);
}
