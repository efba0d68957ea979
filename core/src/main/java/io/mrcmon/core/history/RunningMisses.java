package io.mrcmon.core.history;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The references in each column of a workload, and the misses in it of caches that have run since
 * the workload began.
 */
final class RunningMisses implements ReuseDistanceScan.Reuses {
  private final Workload workload;
  private final List<ColumnRange> parts;
  private final long[] sizesBlocks;

  /** By part, and by column within it. */
  private final double[][] references;

  /** The same for each size. */
  private final double[][][] misses;

  private RunningMisses(Workload workload, long[] sizesBlocks) {
    this.workload = workload;
    this.sizesBlocks = sizesBlocks;
    parts = workload.parts();
    references =
        parts.stream()
            .map(
                part ->
                    IntStream.range(part.from(), part.to())
                        .mapToDouble(part.timeline()::references)
                        .toArray())
            .toArray(double[][]::new);
    misses = new double[sizesBlocks.length][][];
    Arrays.setAll(
        misses, size -> Arrays.stream(references).map(double[]::clone).toArray(double[][]::new));
  }

  /** Runs caches of ascending sizes. Other methods take a size by its index. */
  static RunningMisses of(Workload workload, long[] sizesBlocks) {
    RunningMisses running = new RunningMisses(workload, sizesBlocks);
    ReuseDistanceScan.run(
        new MergedColumnOrder(workload.parts()), ReuseDistanceScan.Distance.LIKELY, running);
    return running;
  }

  @Override
  public void at(int part, int column, double distance, double hits) {
    for (int size = sizesBlocks.length - 1;
        size >= 0 && distance <= (double) sizesBlocks[size];
        size--) {
      misses[size][part][column - parts.get(part).from()] -= hits;
    }
  }

  @Override
  public void within(int part, int column, double limit, double hits) {
    at(part, column, limit / 2, hits);
  }

  double misses(int size, long fromMicros, long toMicros) {
    double sum = 0;
    for (int p = 0; p < parts.size(); p++) {
      ColumnRange part = parts.get(p);
      ColumnRange columns = ColumnRange.of(part.timeline(), fromMicros, toMicros);
      sum +=
          Arrays.stream(misses[size][p], columns.from() - part.from(), columns.to() - part.from())
              .sum();
    }
    return sum;
  }

  double[] referencesBySteps(double stepMicros) {
    return bySteps(references, stepMicros);
  }

  double[] missesBySteps(int size, double stepMicros) {
    return bySteps(misses[size], stepMicros);
  }

  /**
   * Sums per-column values into steps of time. A column is shared among the steps that it overlaps,
   * since counting whole columns would create a false cycle.
   */
  private double[] bySteps(double[][] perColumn, double stepMicros) {
    long start = workload.fromMicros();
    double[] steps = new double[(int) ((double) (workload.toMicros() - start) / stepMicros)];
    for (int p = 0; p < parts.size(); p++) {
      ColumnRange part = parts.get(p);
      for (int i = part.from(); i < part.to(); i++) {
        double from = (double) (part.timeline().firstMicros(i) - start) / stepMicros;
        double to = (double) (part.timeline().lastMicros(i) + 1 - start) / stepMicros;
        for (int step = (int) Math.max(0, from); step < Math.min(steps.length, to); step++) {
          double overlap = Math.min(to, step + 1) - Math.max(from, step);
          steps[step] += perColumn[p][i - part.from()] * overlap / (to - from);
        }
      }
    }
    return steps;
  }
}
