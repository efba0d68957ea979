package io.mrcmon.core.advice.closedloop;

import io.mrcmon.core.advice.Percentages;
import io.mrcmon.core.models.minisim.WritePolicy;
import io.mrcmon.core.models.policy.AdaptiveCache;
import io.mrcmon.core.models.policy.Cache;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.ReferenceSink;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.table.Split;

/** A full-size cache and its misses. */
final class FullCache implements ReferenceSink {
  final AdaptiveCache cache;
  private final WritePolicy writes;
  private long misses;
  private long previousBlock;

  FullCache(AdaptiveCache cache, WritePolicy writes) {
    this.cache = cache;
    this.writes = writes;
  }

  @Override
  public void add(References run) {
    for (int i = 0; i < run.size; i++) {
      long block = run.blocks[i];
      boolean write = run.ops[i] == Op.WRITE.code();
      misses += writes.misses(cache, block, block == previousBlock, Cache.NO_TAG, write) ? 1 : 0;
      previousBlock = block;
    }
    misses += writes.certainMisses(run, 0, run.size);
  }

  @Override
  public void discard(Discard discard) {
    cache.discard(discard);
  }

  long misses() {
    return misses;
  }

  String describe() {
    Split split = cache.split();
    return split.equals(Split.NONE)
        ? cache.spec().label()
        : cache.spec()
            + " split "
            + split.hashThreshold()
            + "/256 to "
            + Percentages.percent(split.alphaShare());
  }
}
