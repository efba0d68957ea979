package io.mrcmon.benchmarks.accuracy;

import io.mrcmon.benchmarks.common.LoadedTrace;
import io.mrcmon.cli.output.Table;
import io.mrcmon.core.advice.pool.Allocation;
import io.mrcmon.core.advice.pool.PoolAllocator;
import io.mrcmon.core.advice.pool.PoolMember;
import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.Smoother;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.minisim.SimulationPlan;
import io.mrcmon.core.models.policy.Policy;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.models.trials.TalusSplit;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.core.support.table.Split;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.LongPredicate;

/** Divides one pool among some traces, then simulates the division and an equal one in full. */
public final class PoolBenchmark {
  private static final double[] BUDGETS = {0.1, 0.25, 0.5, 0.75};

  private PoolBenchmark() {}

  /** Arguments: {@code TRACE[@BLOCK_SIZE]...}. */
  public static void main(String[] args) throws IOException {
    Map<String, LoadedTrace> traces = new HashMap<>();
    List<PoolMember> members = new ArrayList<>();
    for (String argument : args) {
      LoadedTrace trace = LoadedTrace.read(argument);
      traces.put(trace.name(), trace);
      members.add(member(trace));
    }
    long footprint =
        traces.values().stream().mapToLong(t -> t.footprintBlocks() * t.blockSize()).sum();
    double references = (double) traces.values().stream().mapToLong(LoadedTrace::references).sum();
    Table table =
        new Table(
            "budget",
            "predicted",
            "real",
            "real, hard Talus",
            "real, unsplit",
            "real, equal split");
    for (double share : BUDGETS) {
      Allocation allocation = PoolAllocator.allocate("all", (long) (share * footprint), members);
      long[] misses = new long[4];
      for (Allocation.Share part : allocation.volumes()) {
        LoadedTrace trace = Objects.requireNonNull(traces.get(part.volume()));
        Curve curve =
            members.stream()
                .filter(m -> m.volume().equals(part.volume()))
                .findFirst()
                .orElseThrow()
                .curve();
        Split split = part.needsSlide() ? splitOnHull(curve, part.sizeBytes()) : Split.NONE;
        misses[0] += misses(trace, part.sizeBytes(), blocks -> sliding(blocks, split));
        misses[1] +=
            misses(
                trace,
                part.sizeBytes(),
                blocks -> new Talus(PolicySpec.LRU, blocks, split)::access);
        misses[2] += misses(trace, part.sizeBytes(), blocks -> sliding(blocks, Split.NONE));
        misses[3] +=
            misses(
                trace,
                allocation.budgetBytes() / args.length,
                blocks -> sliding(blocks, Split.NONE));
      }
      List<String> row =
          new ArrayList<>(
              List.of(
                  Sizes.format(allocation.budgetBytes()),
                  Printable.decimal(allocation.missRatio(), 4)));
      Arrays.stream(misses).forEach(count -> row.add(Printable.decimal(count / references, 4)));
      table.add(row);
    }
    System.out.println(
        "Miss ratio of the pool under LRU; the real ones use SLIDE where it is advised");
    table.print(System.out);
  }

  private static PoolMember member(LoadedTrace trace) {
    SimulationPlan plan =
        trace
            .plan(List.of(PolicySpec.LRU), Sampling.DEFAULT)
            .with(List.of(PolicySpec.LRU), List.of());
    Curve curve = Smoother.EMPTY.curve(trace.curves(plan).get(0));
    return new PoolMember(
        trace.name(),
        "all",
        null,
        trace.references(),
        VolumeSettings.UNKNOWN,
        trace.blockSize(),
        curve,
        0);
  }

  private static LongPredicate sliding(int blocks, Split split) {
    Policy cache = PolicySpec.LRU.createSliding(blocks);
    cache.split(split);
    return cache::access;
  }

  private static long misses(LoadedTrace trace, long sizeBytes, IntFunction<LongPredicate> create) {
    int blocks = (int) (sizeBytes / trace.blockSize());
    LongPredicate hits = blocks == 0 ? block -> false : create.apply(blocks);
    AtomicLong misses = new AtomicLong();
    trace.forEachRun(
        0,
        run ->
            misses.addAndGet(Arrays.stream(run.blocks, 0, run.size).filter(hits.negate()).count()));
    return misses.get();
  }

  /** The split that takes a cache of this size to the hull of its curve. */
  private static Split splitOnHull(Curve curve, long sizeBytes) {
    long beta = curve.cornerAbove(sizeBytes);
    return beta <= sizeBytes
        ? Split.NONE
        : TalusSplit.of(sizeBytes, curve.cornerBelow(sizeBytes), beta);
  }
}
