package io.mrcmon.core.models.minisim;

import io.mrcmon.core.models.policy.Cache;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.References;

/** What a cache does with a write. A reference that reaches the storage behind it is a miss. */
public enum WritePolicy {
  /** A write is treated like a read. */
  BACK,
  /** A write is cached, and always reaches the storage. */
  THROUGH,
  /** A write goes to the storage only, and invalidates the cached copy. */
  AROUND;

  /**
   * References a block in a cache. Returns whether it missed, leaving out {@link #certainMisses}.
   */
  public boolean misses(
      Cache cache, long block, boolean mayRepeat, long patternTag, boolean write) {
    if (write && this == AROUND) {
      cache.invalidate(block);
      return false;
    }
    return !cache.access(block, mayRepeat, patternTag) && !(write && this == THROUGH);
  }

  /** How many of references {@code [from, to)} miss in every cache. */
  public int certainMisses(References references, int from, int to) {
    int writes = 0;
    for (int i = from; this != BACK && i < to; i++) {
      writes += references.ops[i] == Op.WRITE.code() ? 1 : 0;
    }
    return writes;
  }
}
