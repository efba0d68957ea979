package io.mrcmon.core.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Finds the period of a series by autocorrelation. */
final class Periods {
  /**
   * A period needs this much correlation, and the correlation must first dip this far below it at a
   * shorter lag.
   */
  private static final double STRONG = 0.4;

  /**
   * A series whose logarithm has a smaller standard deviation counts as steady. That is a swing of
   * about a fifth around its level.
   */
  private static final double LEAST_DEVIATION = 0.1;

  /**
   * Lower levels are raised to this, so that a few requests more or less do not look like a cycle.
   */
  private static final double LEAST_LEVEL = 100;

  /**
   * A cycle.
   *
   * @param steps its length
   * @param strength the correlation of the series with itself one period later
   * @param peakStep the busiest step of the first cycle
   */
  record Cycle(double steps, double strength, int peakStep) {}

  private Periods() {}

  /**
   * The cycle of a series of counts, if it has one that is longer than {@code window} steps and
   * occurs at least three times.
   *
   * @param level a usual count. The series is compared as logarithms relative to it, so that one
   *     large burst cannot hide a cycle.
   */
  static Optional<Cycle> find(double[] counts, int window, double level) {
    double[] series = new double[Math.max(0, counts.length - window + 1)];
    for (int i = 0; i < series.length; i++) {
      double sum = Arrays.stream(counts, i, i + window).sum();
      series[i] = Math.log1p(Math.max(0, sum) / Math.max(LEAST_LEVEL, level));
    }
    double mean = Arrays.stream(series).average().orElse(0);
    Arrays.setAll(series, i -> series[i] - mean);
    double variance = Arrays.stream(series).map(value -> value * value).average().orElse(0);
    if (variance < LEAST_DEVIATION * LEAST_DEVIATION) {
      return Optional.empty();
    }
    double[] correlation = new double[series.length * 5 / 6];
    Arrays.setAll(correlation, lag -> correlation(series, lag));
    List<Integer> lags = repeatingPeaks(correlation, window);
    double best = lags.stream().mapToDouble(lag -> correlation[lag]).max().orElse(0);
    // Multiples of the period correlate as well as it does, so the shortest near the best is taken.
    return lags.stream()
        .filter(lag -> correlation[lag] >= 0.8 * best)
        .findFirst()
        .map(
            lag -> {
              double steps = refined(correlation, lag);
              return new Cycle(
                  steps, Math.min(1, correlation[lag]), peak(series, steps) + window / 2);
            });
  }

  /**
   * Pearson's correlation of the series with itself {@code lag} steps later. Only the overlap
   * counts, so that a peak cut off by either end does not favour some lags.
   */
  private static double correlation(double[] series, int lag) {
    double x = 0;
    double y = 0;
    double xx = 0;
    double yy = 0;
    double xy = 0;
    for (int i = lag; i < series.length; i++) {
      x += series[i - lag];
      y += series[i];
      xx += series[i - lag] * series[i - lag];
      yy += series[i] * series[i];
      xy += series[i - lag] * series[i];
    }
    int count = series.length - lag;
    double spread = (xx - x * x / count) * (yy - y * y / count);
    return spread < 1e-6 ? 0 : (xy - x * y / count) / Math.sqrt(spread);
  }

  /**
   * The lags at which the correlation peaks. A dip must come first, which rules out a trend, and
   * twice the lag must peak too, which rules out two chance bursts.
   */
  private static List<Integer> repeatingPeaks(double[] correlation, int window) {
    List<Integer> lags = new ArrayList<>();
    double dip = 1;
    for (int lag = 1; 2 * lag + 1 < correlation.length; lag++) {
      dip = Math.min(dip, correlation[lag]);
      if (lag > window
          && correlation[lag] >= Math.max(STRONG, dip + STRONG)
          && highestNear(correlation, lag, lag / 4) == lag
          && correlation[highestNear(correlation, 2 * lag, 1)] >= STRONG) {
        lags.add(lag);
      }
    }
    return lags;
  }

  /**
   * Measures the period to a fraction of a step, from the peaks at 2, 4, 8 and more times the lag.
   * Each doubling halves the error.
   */
  private static double refined(double[] correlation, int lag) {
    int peak = lag;
    int cycles = 1;
    while (3 * peak < correlation.length) {
      peak = highestNear(correlation, 2 * peak, 1);
      cycles *= 2;
    }
    return (double) peak / cycles;
  }

  private static int peak(double[] series, double steps) {
    double[] folded = new double[(int) steps];
    for (int i = 0; i < folded.length; i++) {
      for (int cycle = 0; (cycle + 1) * steps <= series.length; cycle++) {
        folded[i] += series[i + (int) (cycle * steps)];
      }
    }
    return highestNear(folded, 0, folded.length);
  }

  private static int highestNear(double[] values, int middle, int reach) {
    int best = middle;
    for (int i = Math.max(0, middle - reach);
        i <= Math.min(values.length - 1, middle + reach);
        i++) {
      best = values[i] > values[best] ? i : best;
    }
    return best;
  }
}
