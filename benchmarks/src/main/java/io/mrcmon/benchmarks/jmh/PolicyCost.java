package io.mrcmon.benchmarks.jmh;

import io.mrcmon.benchmarks.common.Synthetic;
import io.mrcmon.core.models.policy.Cache;
import io.mrcmon.core.models.policy.PolicySpec;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One reference to a mini-cache of 2,048 entries, at a rate of 1/32. */
public class PolicyCost extends JmhDefaults {
  @Param({"lru", "fifo", "clock", "lfu", "sieve", "2q", "arc", "lirs", "s3fifo", "wtinylfu", "opt"})
  String policy = "lru";

  private final long[] blocks = new Synthetic(BLOCKS / 32).nextBlocks(COUNT);
  private Cache cache;

  @Setup
  public void create() {
    cache = PolicySpec.parse(policy).create(2048, false);
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public int access() {
    int hits = 0;
    for (long block : blocks) {
      hits += cache.access(block) ? 1 : 0;
    }
    return hits;
  }
}
