package io.mrcmon.benchmarks.accuracy;

import io.mrcmon.core.models.policy.Cache;
import io.mrcmon.core.models.policy.CacheKind;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.function.LongConsumer;

/**
 * A policy that takes any two adjacent sampled references to a block for a repeat, as a plain
 * miniature simulation would.
 */
record RepeatsBySample(CacheKind policy) implements CacheKind {
  @Override
  public String label() {
    return policy.label();
  }

  @Override
  public Cache create(int capacityBlocks, boolean exact) {
    Cache cache = policy.create(capacityBlocks, exact);
    return new Cache() {
      @Override
      public boolean access(long block, boolean mayRepeat, long patternTag) {
        return cache.access(block);
      }

      @Override
      public void invalidate(long block) {
        cache.invalidate(block);
      }

      @Override
      public void forEachTracked(LongConsumer action) {
        cache.forEachTracked(action);
      }

      @Override
      public void save(StateWriter out) {
        cache.save(out);
      }

      @Override
      public void restore(StateReader in) {
        cache.restore(in);
      }
    };
  }
}
