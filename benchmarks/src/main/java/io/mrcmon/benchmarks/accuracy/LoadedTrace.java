package io.mrcmon.benchmarks.accuracy;

import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.models.minisim.MiniSimulation;
import io.mrcmon.core.models.minisim.SimulationPlan;
import io.mrcmon.core.models.minisim.WritePolicy;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.trace.TraceOptions;
import io.mrcmon.formats.trace.Traces;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;

/**
 * A one-volume trace held in memory, so that it can be modelled many times.
 *
 * @param footprintBlocks counted exactly
 */
public record LoadedTrace(
    String name, RequestBatch requests, int blockSize, long references, long footprintBlocks) {
  private static final int SIZES = 20;

  /** Reads {@code FILE} in blocks of 4 KiB, or {@code FILE@SIZE} in blocks of that size. */
  public static LoadedTrace read(String argument) throws IOException {
    String[] parts = argument.split("@", 2);
    int blockSize = parts.length == 1 ? 4096 : (int) Sizes.parse(parts[1]);
    Path file = Path.of(parts[0]);
    String name = String.valueOf(file.getFileName()).split("\\.", 2)[0];
    RequestBatch requests = new RequestBatch(name, 1024);
    Traces.read(
        List.of(file), TraceOptions.DEFAULTS, batch -> requests.append(batch, 0, batch.size()));
    return of(requests, blockSize);
  }

  public static LoadedTrace of(RequestBatch requests, int blockSize) {
    MiniSimulation count =
        new MiniSimulation(
            new SimulationPlan(
                List.of(), List.of(), Sampling.EXACT, WritePolicy.BACK, false, blockSize));
    new Splitter(blockSize, false, false, 0)
        .split(requests, new References(), run -> count.add(run, 0, run.size));
    return new LoadedTrace(
        requests.volume(), requests, blockSize, count.references(), (long) count.footprintBlocks());
  }

  /** Twenty sizes, evenly spaced up to the footprint. */
  public List<Long> sizesBlocks() {
    return LongStream.rangeClosed(1, SIZES)
        .mapToObj(i -> Math.max(1, footprintBlocks * i / SIZES))
        .toList();
  }

  public SimulationPlan plan(List<PolicySpec> policies, Sampling sampling) {
    return new SimulationPlan(
        policies, sizesBlocks(), sampling, WritePolicy.BACK, false, blockSize);
  }

  public List<CurveSample> curves(List<PolicySpec> policies, Sampling sampling) {
    return curves(plan(policies, sampling));
  }

  public List<CurveSample> curves(SimulationPlan plan) {

    MiniSimulation simulation = new MiniSimulation(plan);
    new Splitter(blockSize, false, false, plan.sampling().seed())
        .split(requests, new References(), run -> simulation.add(run, 0, run.size));
    return simulation.sample(simulation.sizesBlocks());
  }
}
