package io.mrcmon.benchmarks.jmh;

import io.mrcmon.benchmarks.common.Synthetic;
import io.mrcmon.core.models.counterstack.CounterStack;
import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.models.minisim.MiniSimulation;
import io.mrcmon.core.models.minisim.SampledReferences;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.core.sampling.Footprint;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ModelKeys;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** One reference through each stage that sees them all. */
@OperationsPerInvocation(JmhDefaults.COUNT)
public class StageCost extends JmhDefaults {
  private final RequestBatch batch = new Synthetic(BLOCKS).next(COUNT);
  private final List<References> runs = runs(batch);
  private final References scratch = new References();
  private final Sampler sampler = Sampling.DEFAULT.sampler();
  private final Footprint footprint = new Footprint(false, 0);
  private final MiniSimulation simulation =
      new MiniSimulation(ModelKeys.options(Configuration.DEFAULTS).plan());
  private final CounterStack counterStack =
      new CounterStack("volume", Synthetic.BLOCK_BYTES, CounterStackOptions.DEFAULTS, column -> {});

  @Benchmark
  public long splitAndHash() {
    new Splitter(Synthetic.BLOCK_BYTES, false, false, 0).split(batch, scratch, run -> {});
    return scratch.hashes[0];
  }

  @Benchmark
  public int sample() {
    int sampled = 0;
    for (References run : runs) {
      sampled += SampledReferences.of(run, 0, run.size, sampler, Sampler.RANKS / 32, 0).size();
    }
    return sampled;
  }

  @Benchmark
  public double footprint() {
    runs.forEach(run -> footprint.add(run, 0, run.size));
    return footprint.blocks();
  }

  @Benchmark
  public long counterStack() {
    runs.forEach(run -> counterStack.add(run, 0, run.size));
    return counterStack.footprintBlocks();
  }

  /** With the sampling and the footprint. */
  @Benchmark
  public long defaultMiniCaches() {
    runs.forEach(run -> simulation.add(run, 0, run.size));
    return simulation.references();
  }
}
