package io.mrcmon.core.models.trials;

import io.mrcmon.core.models.policy.AdaptiveCache;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.support.table.Split;

/** A mini-cache that switches to each choice as a real cache would, and what it has shown. */
final class Guard {
  final AdaptiveCache cache;

  /** Its place among the trial's caches. */
  final int index;

  /** Whether the choice is being advised. */
  boolean stands;

  /**
   * The misses that it would have saved at full size since it was last behind, before the open
   * epoch.
   */
  double savedMisses;

  Guard(PolicySpec own, int entries, int index) {
    cache = new AdaptiveCache(own, entries, false);
    this.index = index;
  }

  /** Takes an epoch's outcome, and what to run in the next. */
  void endEpoch(double epochSavedMisses, PolicySpec next, boolean advised) {
    savedMisses = Math.max(0, savedMisses + epochSavedMisses);
    stands = advised;
    cache.run(next, Split.NONE);
  }
}
