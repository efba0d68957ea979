package io.mrcmon.core.history;

import io.mrcmon.core.history.Anomalies.Burst;
import io.mrcmon.core.history.Anomalies.Period;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Looks through the history of a volume, or of a join, for erratic slices and for a period. */
public final class AnomalySearch {
  /** A limit, since the time to find a period grows with the square of the number of intervals. */
  public static final int MAX_INTERVALS = 20_000;

  private static final int STEPS_PER_INTERVAL = 4;

  /** Fewer busy intervals than this do not show what is usual. */
  private static final int FEWEST_INTERVALS = 6;

  // An interval stands out if its working set is LARGE times the usual one, or if it is LESSER
  // times that and its share of first-time blocks is MISS_RATIO_RISE above the usual share.
  private static final double LARGE = 3;
  private static final double LESSER = 1.5;
  private static final double MISS_RATIO_RISE = 0.2;

  /** In both cases, the measure must also be this many median deviations above its median. */
  private static final double DEVIATIONS = 8;

  /** The least rise of the whole history's miss ratio that counts as distorting its curve. */
  private static final double DISTORTION = 0.01;

  private final Workload workload;
  private final long intervalMicros;
  private final List<SliceCounts> intervals;
  private final List<SliceCounts> busy;
  private final double usualBlocks;

  /** The sizes tried: twice the usual working set, then four times the last, past the footprint. */
  private final long[] sizesBlocks;

  private final RunningMisses running;

  private AnomalySearch(Workload workload, long intervalMicros) {
    this.workload = workload;
    this.intervalMicros = intervalMicros;
    intervals = workload.countsBy(intervalMicros);
    busy = intervals.stream().filter(counts -> counts.references() > 0).toList();
    usualBlocks = median(AnomalySearch::blocks);
    long beyond = 4 * (workload.counts().uniqueBlocks() + 1);
    sizesBlocks =
        LongStream.iterate(
                Math.max(1, Math.round(2 * usualBlocks)), size -> size < beyond, size -> 4 * size)
            .toArray();
    running = RunningMisses.of(workload, sizesBlocks);
  }

  /** Searches a workload, cut into at most {@link #MAX_INTERVALS} intervals. */
  public static Anomalies of(Workload workload, long intervalMicros) {
    int count = workload.intervals(intervalMicros);
    if (count > MAX_INTERVALS) {
      throw new IllegalArgumentException(
          count + " intervals are over the limit of " + MAX_INTERVALS);
    }
    AnomalySearch search = new AnomalySearch(workload, intervalMicros);
    Optional<Period> period = search.period();
    return new Anomalies(Math.round(search.usualBlocks), search.bursts(period), period);
  }

  /** The period of the references or, where those are steady, of the misses. */
  private Optional<Period> period() {
    double stepMicros = (double) intervalMicros / STEPS_PER_INTERVAL;
    double usual = median(counts -> (double) counts.references());
    return Periods.find(running.referencesBySteps(stepMicros), STEPS_PER_INTERVAL, usual)
        .or(() -> Periods.find(running.missesBySteps(0, stepMicros), STEPS_PER_INTERVAL, usual / 4))
        .map(
            cycle ->
                new Period(
                    Math.round(cycle.steps() * stepMicros),
                    cycle.strength(),
                    workload.fromMicros() + Math.round(cycle.peakStep() * stepMicros)));
  }

  private List<Burst> bursts(Optional<Period> period) {
    List<SliceCounts> peaks = busy.size() < FEWEST_INTERVALS ? List.of() : peaks();
    List<SliceCounts> erratic =
        peaks.stream()
            .filter(peak -> period.isEmpty() || !recurs(peak, peaks, period.get().micros()))
            .toList();
    double all = (double) workload.references();
    double others = all - (double) erratic.stream().mapToLong(SliceCounts::references).sum();
    double[] otherMisses = new double[sizesBlocks.length];
    Arrays.setAll(
        otherMisses,
        size ->
            running.misses(size, workload.fromMicros(), workload.toMicros())
                - erratic.stream().mapToDouble(peak -> misses(size, peak)).sum());
    List<Burst> bursts = new ArrayList<>();
    for (SliceCounts peak : erratic) {
      double own = (double) peak.references();
      IntStream.range(0, sizesBlocks.length)
          .filter(size -> misses(size, peak) >= DISTORTION * all)
          .mapToObj(
              size ->
                  new Burst(
                      peak,
                      sizesBlocks[size],
                      ratio(misses(size, peak), own),
                      ratio(otherMisses[size] + misses(size, peak), others + own),
                      ratio(otherMisses[size], others)))
          .max(Comparator.comparingDouble(Burst::distortion))
          .filter(burst -> burst.distortion() >= DISTORTION)
          .ifPresent(bursts::add);
    }
    return List.copyOf(bursts);
  }

  /** Each run of intervals that stand out. */
  private List<SliceCounts> peaks() {
    double large = Math.max(LARGE * usualBlocks, outlier(AnomalySearch::blocks));
    double seldomReused =
        Math.max(
            median(AnomalySearch::coldRatio) + MISS_RATIO_RISE, outlier(AnomalySearch::coldRatio));
    Predicate<SliceCounts> standsOut =
        counts ->
            blocks(counts) > large
                || (blocks(counts) > LESSER * usualBlocks && coldRatio(counts) > seldomReused);
    List<SliceCounts> peaks = new ArrayList<>();
    for (int i = 0; i < intervals.size(); i++) {
      int first = i;
      while (i < intervals.size() && standsOut.test(intervals.get(i))) {
        i++;
      }
      if (i > first) {
        peaks.add(
            workload
                .slice(intervals.get(first).fromMicros(), intervals.get(i - 1).toMicros())
                .counts());
      }
    }
    return peaks;
  }

  /** Whether another peak of comparable size lies one period before or after this one. */
  private boolean recurs(SliceCounts peak, List<SliceCounts> peaks, long periodMicros) {
    return peaks.stream()
        .filter(other -> !other.equals(peak) && LARGE * blocks(other) >= blocks(peak))
        .mapToLong(other -> Math.abs(other.fromMicros() - peak.fromMicros()))
        .anyMatch(apart -> Math.abs(apart - periodMicros) <= intervalMicros + periodMicros / 20);
  }

  private double misses(int size, SliceCounts slice) {
    return running.misses(size, slice.fromMicros(), slice.toMicros());
  }

  private double outlier(ToDoubleFunction<SliceCounts> measure) {
    double median = median(measure);
    return median + DEVIATIONS * median(counts -> Math.abs(measure.applyAsDouble(counts) - median));
  }

  private double median(ToDoubleFunction<SliceCounts> measure) {
    double[] sorted = busy.stream().mapToDouble(measure).sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
  }

  private static double blocks(SliceCounts counts) {
    return (double) counts.uniqueBlocks();
  }

  /** The miss ratio of an interval by itself, with a cache that never evicts. */
  private static double coldRatio(SliceCounts counts) {
    return blocks(counts) / (double) counts.references();
  }

  private static double ratio(double misses, double references) {
    return Math.max(0, Math.min(1, misses / references));
  }
}
