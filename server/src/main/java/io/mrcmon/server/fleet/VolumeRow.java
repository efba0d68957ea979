package io.mrcmon.server.fleet;

import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.Point;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A volume's line on the fleet page.
 *
 * @param missRatio of the real cache; null while its size is unknown
 * @param advice the most valuable step, in one sentence
 * @param curve of the real cache's policy
 */
public record VolumeRow(
    String volume,
    double ageSeconds,
    boolean stale,
    long references,
    @Nullable Double referencesPerSecond,
    long footprintBytes,
    @Nullable Long cacheBytes,
    String policy,
    @Nullable String pool,
    @Nullable Double missRatio,
    @Nullable Double gain,
    @Nullable Boolean onCliff,
    @Nullable Boolean targetMet,
    String advice,
    Outline curve) {

  /** A curve, cut down to what a thumbnail needs. */
  public record Outline(@Nullable String policy, List<Long> sizeBytes, List<Double> missRatio) {}

  public static VolumeRow of(Volume volume) {
    Tuning tuning = volume.tuning();
    Optional<Curve> curve = volume.ownCurve();
    List<Point> points = curve.map(Curve::points).orElse(List.of());
    return new VolumeRow(
        tuning.volume(),
        volume.ageSeconds(),
        volume.stale(),
        tuning.references(),
        tuning.referencesPerSecond(),
        tuning.footprintBytes(),
        tuning.settings().sizeBytes(),
        tuning.settings().policy(),
        tuning.settings().pool(),
        tuning.advice().currentMissRatio(),
        tuning.advice().gain(),
        volume.onCliff(),
        volume.targetMet(),
        tuning.advice().summary(),
        new Outline(
            curve.map(Curve::policy).orElse(null),
            points.stream().map(Point::sizeBytes).toList(),
            points.stream().map(point -> Math.round(point.missRatio() * 1e3) / 1e3).toList()));
  }
}
