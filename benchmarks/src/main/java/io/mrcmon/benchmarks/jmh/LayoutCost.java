package io.mrcmon.benchmarks.jmh;

import io.mrcmon.benchmarks.common.Synthetic;
import io.mrcmon.core.models.minisim.SampledReferences;
import io.mrcmon.core.models.minisim.SharedDirectoryCaches;
import io.mrcmon.core.models.minisim.WritePolicy;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.sampling.Sampling;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** One sampled reference through the default mini-caches of one size, arranged in two ways. */
@OperationsPerInvocation(JmhDefaults.COUNT)
public class LayoutCost extends JmhDefaults {
  private static final int ENTRIES = 2048;
  private static final List<PolicySpec> POLICIES =
      Stream.of("arc", "lirs", "2q").map(PolicySpec::parse).toList();

  private final List<References> runs = runs(new Synthetic(BLOCKS / 32).next(COUNT));
  private final Sampler sampler = Sampling.DEFAULT.sampler();
  private final SharedDirectoryCaches shared =
      new SharedDirectoryCaches(POLICIES, ENTRIES, false, WritePolicy.BACK);
  private final SharedDirectoryCaches apart =
      new SharedDirectoryCaches(List.of(), ENTRIES, false, WritePolicy.BACK);
  private final byte[] cells = new byte[References.CAPACITY];
  private final long[] misses = new long[POLICIES.size()];

  public LayoutCost() {
    POLICIES.forEach(policy -> apart.join(policy.create(ENTRIES)));
  }

  /** What the models do. */
  @Benchmark
  public long sharedDirectory() {
    return run(shared);
  }

  @Benchmark
  public long ownDirectories() {
    return run(apart);
  }

  private long run(SharedDirectoryCaches caches) {
    for (References run : runs) {
      caches.add(
          SampledReferences.of(run, 0, run.size, sampler, Sampler.RANKS, 0), cells, misses, 1);
    }
    return misses[0];
  }
}
