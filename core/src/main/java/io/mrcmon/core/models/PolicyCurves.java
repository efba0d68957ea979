package io.mrcmon.core.models;

import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.curves.PointSample;
import io.mrcmon.core.models.minisim.MiniSimulation;
import io.mrcmon.core.models.minisim.SimulationPlan;
import io.mrcmon.core.models.minisim.SizeGrid;
import io.mrcmon.core.models.policy.CacheKind;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.units.Sizes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The policies' curves at one block size. One simulation for each density of sample draws them at
 * first. If the job is restored with more policies or sizes, those start cold in a further
 * simulation, and the old ones go on.
 */
final class PolicyCurves {
  private final SimulationPlan plan;

  /** The oldest first; that one knows the footprint. */
  private final List<MiniSimulation> simulations = new ArrayList<>();

  private long cacheBlocks;

  PolicyCurves(SimulationPlan plan) {
    this.plan = plan;
    start(plan);
  }

  void add(References run) {
    for (int i = 0; i < simulations.size(); i++) {
      simulations.get(i).add(run, 0, run.size);
    }
  }

  void discard(Discard discard) {
    simulations.forEach(simulation -> simulation.discard(discard));
  }

  void endEpoch() {
    simulations.forEach(MiniSimulation::endEpoch);
  }

  double footprintBlocks() {
    return simulations.get(0).footprintBlocks();
  }

  long[] sizesBlocks() {
    return plan.followsFootprint()
        ? gridInUse()
        : plan.sizesBlocks().stream().mapToLong(size -> size).toArray();
  }

  /** The oldest simulation's sizes. If it ran given ones, its footprint alone decides. */
  private long[] gridInUse() {
    MiniSimulation oldest = simulations.get(0);
    return oldest.plan().followsFootprint()
        ? oldest.sizesBlocks()
        : SizeGrid.upTo(footprintBlocks());
  }

  void keepSizesNear(long sizeBytes) {
    cacheBlocks = sizeBytes / plan.blockSize();
    simulations.forEach(simulation -> simulation.keepSizesNear(cacheBlocks));
  }

  /** The curves in the plan's order. */
  List<CurveSample> sample() {
    long[] sizes = sizesBlocks();
    Map<CacheKind, List<CurveSample>> parts = new HashMap<>();
    for (MiniSimulation simulation : simulations) {
      List<CurveSample> curves = simulation.sample(sizes);
      for (int i = 0; i < curves.size(); i++) {
        CacheKind kind = simulation.plan().kinds().get(i);
        parts.computeIfAbsent(kind, key -> new ArrayList<>()).add(curves.get(i));
      }
    }
    return plan.kinds().stream().map(kind -> merge(parts.getOrDefault(kind, List.of()))).toList();
  }

  private CurveSample merge(List<CurveSample> parts) {
    CurveSample oldest = parts.get(0);
    Set<String> notes = new LinkedHashSet<>();
    SortedMap<Long, PointSample> points = new TreeMap<>();
    for (CurveSample part : parts) {
      notes.addAll(part.notes());
      long missed = simulations.get(0).references() - part.references();
      if (missed > 0) {
        String what = parts.indexOf(part) == 0 ? "" : describe(part.points()) + " ";
        notes.add(what + "started cold after " + missed + " references, when it was added");
      }
      for (PointSample point : part.points()) {
        points.putIfAbsent(point.sizeBytes(), rescaled(point, part, oldest));
      }
    }
    return oldest.with(List.copyOf(notes), List.copyOf(points.values()));
  }

  private static String describe(List<PointSample> points) {
    return points.stream()
        .map(point -> Sizes.format(point.sizeBytes()))
        .collect(Collectors.joining(", ", "each of the sizes ", ""));
  }

  /**
   * Scales a point's misses to the references of another part. A part without references misses
   * all.
   */
  private static PointSample rescaled(PointSample point, CurveSample from, CurveSample to) {
    if (from.references() == to.references()) {
      return point;
    }
    double ratio = from.references() == 0 ? 1 : point.misses() / from.references();
    double epochRatio =
        from.epochReferences() == 0 ? ratio : point.epochMisses() / from.epochReferences();
    return new PointSample(
        point.sizeBytes(),
        ratio * to.references(),
        epochRatio * to.epochReferences(),
        point.margin(),
        point
            .epochError()
            .times((double) to.epochReferences() / Math.max(1, from.epochReferences())));
  }

  void save(StateWriter out) {
    out.writeInt(simulations.size());
    for (MiniSimulation simulation : simulations) {
      SimulationPlan own = simulation.plan();
      out.writeInt(own.kinds().size());
      own.kinds().forEach(kind -> out.writeString(kind.label()));
      out.writeLongs(own.sizesBlocks().stream().mapToLong(size -> size).toArray());
      out.writeBoolean(own.sampling().dense());
      simulation.save(out);
    }
  }

  /** Version 1 has no dense samples. A simulation keeps the density that it began with. */
  void restore(StateReader in, int version) {
    simulations.clear();
    for (int left = in.readCount(); left > 0; left--) {
      List<CacheKind> kinds = new ArrayList<>();
      for (int count = in.readCount(); count > 0; count--) {
        kinds.add(PolicySpec.parse(in.readString()));
      }
      List<Long> sizes = Arrays.stream(in.readLongs()).boxed().toList();
      boolean dense = version > 1 && in.readBoolean();
      boolean useful =
          sizes.isEmpty()
              ? plan.followsFootprint()
              : !Collections.disjoint(sizes, plan.sizesBlocks());
      List<CacheKind> kept =
          kinds.stream().filter(k -> useful && plan.kinds().contains(k)).toList();
      MiniSimulation simulation = new MiniSimulation(planFor(kept, sizes, dense));
      simulation.restore(in, planFor(kinds, sizes, dense));
      if (simulations.isEmpty() || !kept.isEmpty()) {
        simulations.add(simulation);
      }
    }
    startMissing();
    simulations.forEach(simulation -> simulation.keepSizesNear(cacheBlocks));
  }

  private void startMissing() {
    Map<List<Long>, List<CacheKind>> missing = new LinkedHashMap<>();
    for (CacheKind kind : plan.kinds()) {
      List<Long> sizes = new ArrayList<>(plan.sizesBlocks());
      boolean running = false;
      for (MiniSimulation simulation : simulations) {
        if (simulation.plan().kinds().contains(kind)) {
          running = true;
          sizes.removeAll(simulation.plan().sizesBlocks());
        }
      }
      if (!running || !sizes.isEmpty()) {
        missing.computeIfAbsent(sizes, key -> new ArrayList<>()).add(kind);
      }
    }
    missing.forEach((sizes, kinds) -> start(planFor(kinds, sizes, false)));
  }

  private void start(SimulationPlan added) {
    added.byDensity().forEach(part -> simulations.add(new MiniSimulation(part)));
  }

  /** Shares the configured plan where it fits, since a fleet has many volumes. */
  private SimulationPlan planFor(List<CacheKind> kinds, List<Long> sizes, boolean dense) {
    if (dense) {
      return plan.with(kinds, sizes).with(plan.sampling().denser());
    }
    return kinds.equals(plan.kinds()) && sizes.equals(plan.sizesBlocks())
        ? plan
        : plan.with(kinds, sizes);
  }
}
