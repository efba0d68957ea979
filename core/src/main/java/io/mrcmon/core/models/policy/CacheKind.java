package io.mrcmon.core.models.policy;

import io.mrcmon.core.curves.CurveKind;

/** Makes the caches behind one curve. */
public interface CacheKind {
  /** The curve's name. */
  String label();

  default CurveKind curveKind() {
    return CurveKind.POLICY;
  }

  /**
   * Makes an empty cache.
   *
   * @param exact whether the cache may use as much memory as an exact result takes
   */
  Cache create(int capacityBlocks, boolean exact);

  /** Whether a cache with room for every block has only cold misses. */
  default boolean keepsAllThatFits() {
    return true;
  }

  /**
   * Whether, until it is half full, the cache's state depends only on each block's first and last
   * reference and on their number. Such a cache can be built from those figures when it is first
   * needed, with the same result as if it had run from the start.
   */
  default boolean startsLateExactly() {
    return false;
  }

  /** Whether a scaled-down cache misses as the full one does, but for sampling noise. */
  default boolean scalesDownEvenly() {
    return true;
  }

  /** Whether the cache keeps old choices for so long that it needs larger mini-caches. */
  default boolean needsDenseSample() {
    return false;
  }

  /** Whether the curve needs knowledge of the future, so that no cache can run it. */
  default boolean isBound() {
    return false;
  }
}
