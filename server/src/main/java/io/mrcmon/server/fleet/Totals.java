package io.mrcmon.server.fleet;

import io.mrcmon.core.advice.epoch.Tuning;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The whole fleet in a few figures. A stale volume adds no traffic.
 *
 * @param cacheBytes of the volumes whose real size is known
 * @param missRatio of those volumes, each weighted by its traffic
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
    @Nullable Double gain) {

  public static Totals of(List<Volume> volumes) {
    List<Tuning> all = volumes.stream().map(Volume::tuning).toList();
    List<Tuning> fresh = volumes.stream().filter(v -> !v.stale()).map(Volume::tuning).toList();
    List<Tuning> sized = fresh.stream().filter(t -> t.advice().currentMissRatio() != null).toList();
    // Volumes are weighted by their rates. If one has no times and so no rate, all are weighted by
    // their counts instead.
    boolean timed = sized.stream().allMatch(t -> t.referencesPerSecond() != null);
    ToDoubleFunction<Tuning> weight = t -> timed ? orZero(t.referencesPerSecond()) : t.references();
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
        mean(sized, weight, t -> orZero(t.advice().currentMissRatio())),
        mean(sized, weight, t -> orZero(t.advice().gain())));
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

  private static @Nullable Double mean(
      List<Tuning> tunings, ToDoubleFunction<Tuning> weight, ToDoubleFunction<Tuning> figure) {
    double total = tunings.stream().mapToDouble(weight).sum();
    double weighted =
        tunings.stream().mapToDouble(t -> weight.applyAsDouble(t) * figure.applyAsDouble(t)).sum();
    return total > 0 ? weighted / total : null;
  }

  private static double orZero(@Nullable Double value) {
    return value == null ? 0 : value;
  }
}
