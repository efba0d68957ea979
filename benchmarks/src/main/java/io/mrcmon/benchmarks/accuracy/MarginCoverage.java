package io.mrcmon.benchmarks.accuracy;

import io.mrcmon.core.advice.epoch.EpochTracker;
import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.CurveKind;
import io.mrcmon.core.curves.Point;
import io.mrcmon.core.models.EpochSample;
import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ModelKeys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/** How often each of a point's three margins holds the truth, over every epoch of some traces. */
public final class MarginCoverage {
  /** Both figures are rounded to six decimals, and the window's slots to one part in 2^14. */
  private static final double ROUNDING = 1e-4;

  private final Map<String, Tally> tallies = new LinkedHashMap<>();

  /** A point's ratio, with its margin. */
  public enum Ratio {
    LIFETIME(Point::lifetimeMissRatio, Point::margin),
    WINDOW(
        point -> Objects.requireNonNull(point.windowMissRatio()),
        point -> Objects.requireNonNull(point.windowMargin())),
    RECENT(Point::missRatio, point -> Objects.requireNonNull(point.recentMargin()));

    @SuppressWarnings("ImmutableEnumChecker") // Pure functions.
    private final ToDoubleFunction<Point> value;

    @SuppressWarnings("ImmutableEnumChecker")
    private final ToDoubleFunction<Point> margin;

    Ratio(ToDoubleFunction<Point> value, ToDoubleFunction<Point> margin) {
      this.value = value;
      this.margin = margin;
    }
  }

  /**
   * The points of one ratio of one family of curves. Those that are exact, and say so, are left
   * out.
   */
  public static final class Tally {
    private final List<Double> errors = new ArrayList<>();
    private final List<Double> margins = new ArrayList<>();
    private int covered;

    private void add(double error, double margin) {
      if (margin > 0 || error > ROUNDING) {
        errors.add(error);
        margins.add(margin);
        covered += error <= margin + 1e-6 ? 1 : 0;
      }
    }

    public int points() {
      return errors.size();
    }

    public double coverage() {
      return (double) covered / points();
    }

    public double medianMargin() {
      return Accuracy.median(margins);
    }

    public double medianError() {
      return Accuracy.median(errors);
    }
  }

  /** Runs a trace sampled and exactly, and compares the curves of each epoch. */
  public void add(RequestBatch requests, Configuration config, int seeds) {
    List<Tuning> exact = messages(requests, config.with(ModelKeys.EXACT, "true"));
    for (int seed = 0; seed < seeds; seed++) {
      List<Tuning> sampled =
          messages(requests, config.with(ModelKeys.SEED, Integer.toString(seed)));
      for (int epoch = 0; epoch < sampled.size(); epoch++) {
        for (Curve curve : sampled.get(epoch).curves()) {
          String policy = curve.kind() == CurveKind.COUNTER_STACK ? "lru" : curve.policy();
          exact.get(epoch).curves().stream()
              .filter(truth -> truth.policy().equals(policy))
              .forEach(truth -> compare(curve, truth));
        }
      }
    }
  }

  private void compare(Curve curve, Curve exact) {
    String family =
        switch (curve.kind()) {
          case COUNTER_STACK -> "counter stack";
          case REAL_CACHE -> "real caches";
          default -> "policies";
        };
    for (Point point : curve.points()) {
      for (Point truth : exact.points()) {
        if (truth.sizeBytes() == point.sizeBytes()) {
          for (Ratio ratio : Ratio.values()) {
            double error =
                Math.abs(ratio.value.applyAsDouble(point) - ratio.value.applyAsDouble(truth));
            tallies
                .computeIfAbsent(
                    family + ", " + ratio.name().toLowerCase(Locale.ROOT), key -> new Tally())
                .add(error, ratio.margin.applyAsDouble(point));
          }
        }
      }
    }
  }

  /** By names such as {@code policies, recent}. */
  public Map<String, Tally> tallies() {
    return tallies;
  }

  /** The same requests, a millisecond apart if they have no times. */
  public static RequestBatch timed(RequestBatch requests) {
    long[] times = requests.timesMicros();
    if (times[0] == RequestBatch.NO_TIME) {
      Arrays.setAll(times, i -> 1_766_188_800_000_000L + 1000L * i);
    }
    return requests;
  }

  /** The message of each finished epoch. */
  static List<Tuning> messages(RequestBatch requests, Configuration config) {
    EpochTracker tracker = new EpochTracker();
    List<Tuning> messages = new ArrayList<>();
    new VolumeModel(requests.volume(), ModelKeys.options(config))
        .accept(
            requests,
            new References(),
            new VolumeListener() {
              @Override
              public void epoch(EpochSample sample) {
                messages.add(tracker.accept(sample));
              }

              @Override
              public void column(Column column) {}
            });
    return messages;
  }
}
