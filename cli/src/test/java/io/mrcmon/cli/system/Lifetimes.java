package io.mrcmon.cli.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.Point;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Compares the job's lifetime miss ratios with those of {@code analyze}. */
final class Lifetimes {
  private Lifetimes() {}

  /** Takes {@code analyze}'s CSV, which has six decimals. */
  static void assertEqual(Collection<Tuning> tunings, String csv) {
    Map<String, Double> expected = new TreeMap<>();
    csv.lines()
        .skip(1)
        .map(row -> row.split(","))
        .forEach(
            row ->
                expected.put(String.join(" ", List.of(row).subList(0, 4)), Double.valueOf(row[5])));
    Map<String, Double> actual = of(tunings);
    assertThat(actual.keySet()).isNotEmpty().isEqualTo(expected.keySet());
    actual.forEach(
        (point, ratio) ->
            assertThat(ratio).as(point).isCloseTo(expected.get(point), within(1.01e-6)));
  }

  /** By volume, policy, size and references. */
  static Map<String, Double> of(Collection<Tuning> tunings) {
    Map<String, Double> ratios = new TreeMap<>();
    for (Tuning tuning : tunings) {
      for (Curve curve : tuning.curves()) {
        for (Point point : curve.points()) {
          ratios.put(
              "%s %s %s %s"
                  .formatted(
                      tuning.volume(), curve.policy(), point.sizeBytes(), curve.references()),
              point.lifetimeMissRatio());
        }
      }
    }
    return ratios;
  }
}
