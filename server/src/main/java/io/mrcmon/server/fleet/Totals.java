package io.mrcmon.server.fleet;

import io.mrcmon.core.advice.Advice;
import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.Window;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The whole fleet in a few figures. A stale volume adds no traffic.
 *
 * @param cacheBytes of the volumes whose real size is known
 * @param missRatio of those volumes over recent epochs, each weighted by its traffic
 * @param windowMissRatio the same over the planning window
 * @param freeableBytes what can go of the caches that are too large
 * @param gain what the advice would take off {@code missRatio}
 */
public record Totals(
    int volumes,
    int stale,
    int onCliff,
    int missedTarget,
    long references,
    @Nullable Double referencesPerSecond,
    long footprintBytes,
    @Nullable Long cacheBytes,
    @Nullable Double missRatio,
    @Nullable Double windowMissRatio,
    long freeableBytes,
    @Nullable Double gain) {

  public static Totals of(List<Volume> volumes) {
    List<Tuning> all = volumes.stream().map(Volume::tuning).toList();
    List<Tuning> fresh = volumes.stream().filter(v -> !v.stale()).map(Volume::tuning).toList();
    List<Volume> sized =
        volumes.stream()
            .filter(v -> !v.stale() && v.tuning().advice().currentMissRatio() != null)
            .toList();
    // Rates and counts cannot be mixed, so a volume without times counts only if no volume has any.
    boolean timed = sized.stream().anyMatch(v -> v.tuning().referencesPerSecond() != null);
    ToDoubleFunction<Volume> weight =
        v -> timed ? orZero(v.tuning().referencesPerSecond()) : v.tuning().references();
    Double cacheBytes = sum(all, t -> t.settings().sizeBytes());
    return new Totals(
        all.size(),
        all.size() - fresh.size(),
        (int) volumes.stream().filter(v -> Boolean.TRUE.equals(v.onCliff())).count(),
        (int) volumes.stream().filter(v -> Boolean.FALSE.equals(v.targetMet())).count(),
        all.stream().mapToLong(Tuning::references).sum(),
        sum(fresh, Tuning::referencesPerSecond),
        all.stream().mapToLong(Tuning::footprintBytes).sum(),
        cacheBytes == null ? null : cacheBytes.longValue(),
        mean(sized, weight, v -> orZero(v.tuning().advice().currentMissRatio())),
        mean(
            sized,
            v -> timed ? windowRate(v) : weight.applyAsDouble(v),
            v -> orZero(v.windowMissRatio())),
        fresh.stream()
            .map(t -> t.advice().shrink())
            .filter(Objects::nonNull)
            .mapToLong(Advice.Shrink::freedBytes)
            .sum(),
        mean(sized, weight, v -> orZero(v.tuning().advice().gain())));
  }

  private static @Nullable Double sum(
      List<Tuning> tunings, Function<Tuning, @Nullable Number> figure) {
    Double sum = null;
    for (Tuning tuning : tunings) {
      Number value = figure.apply(tuning);
      if (value != null) {
        sum = orZero(sum) + value.doubleValue();
      }
    }
    return sum;
  }

  /** References a second over the window; the recent rate for a job that has no window. */
  private static double windowRate(Volume volume) {
    Window window = volume.ownCurve().map(Curve::window).orElse(null);
    Double seconds = window == null ? null : window.seconds();
    return window != null && seconds != null && seconds > 0
        ? window.references() / seconds
        : orZero(volume.tuning().referencesPerSecond());
  }

  private static @Nullable Double mean(
      List<Volume> volumes, ToDoubleFunction<Volume> weight, ToDoubleFunction<Volume> figure) {
    double total = 0;
    double weighted = 0;
    for (Volume volume : volumes) {
      double share = weight.applyAsDouble(volume);
      total += share;
      weighted += share * figure.applyAsDouble(volume);
    }
    return total > 0 ? weighted / total : null;
  }

  private static double orZero(@Nullable Double value) {
    return value == null ? 0 : value;
  }
}
