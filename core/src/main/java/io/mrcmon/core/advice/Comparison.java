package io.mrcmon.core.advice;

import io.mrcmon.core.curves.DeviceLoad;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.real.ComparedCaches;
import io.mrcmon.core.models.real.Prediction;
import io.mrcmon.core.models.real.spec.CacheCommands;
import io.mrcmon.core.models.real.spec.RealCache;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.support.units.Sizes;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The real caches side by side, for a volume that has none yet.
 *
 * @param best the cache to set up; null if none would help, or if the volume has one already
 */
public record Comparison(
    String summary,
    Advice.@Nullable Step best,
    DeviceLoad noCache,
    List<ComparedCaches.Contender> caches) {
  /**
   * Without a size or a target, the smallest cache is chosen that gets this share of the largest
   * saving.
   */
  private static final double ENOUGH = 0.9;

  private static final String BCACHE_RISK =
      "make-bcache overwrites the start of the slow device, so copy its data elsewhere first.";

  /**
   * Chooses at the volume's size if it has one, else for its target, else where more cache buys
   * little.
   */
  public static Comparison of(ComparedCaches compared, VolumeSettings settings) {
    if (compared.requests() < Advisor.MIN_REFERENCES) {
      String why =
          "Too little data to choose a cache: "
              + compared.requests()
              + " of "
              + Advisor.MIN_REFERENCES
              + " requests.";
      return new Comparison(why, null, compared.noCache(), compared.caches());
    }
    List<Prediction> all =
        compared.caches().stream()
            .flatMap(cache -> cache.points().stream())
            .sorted(
                Comparator.comparingLong(Prediction::sizeBytes)
                    .thenComparingDouble(Prediction::slowLoad))
            .toList();
    Long sizeBytes = settings.sizeBytes();
    Double target = settings.targetMissRatio();
    double saving = 1 - all.stream().mapToDouble(Prediction::slowLoad).min().orElse(1);
    Predicate<Prediction> wanted = each -> 1 - each.slowLoad() >= ENOUGH * saving;
    String aim = "with most of the saving that any size gives";
    if (sizeBytes != null) {
      wanted = each -> each.sizeBytes() == sizeBytes;
      aim = "at " + Sizes.format(sizeBytes);
    } else if (target != null) {
      wanted = each -> each.missRatio() <= target;
      aim = "that meets the target of " + Percentages.percent(target);
    }
    String which = (sizeBytes != null ? "The best cache " : "The smallest cache ") + aim;
    Advice.Step best =
        all.stream()
            .filter(wanted)
            .filter(each -> each.slowLoad() < 1 - CacheEffect.NEGLIGIBLE)
            .findFirst()
            .map(each -> step(each, which))
            .orElse(null);
    String none =
        sizeBytes == null && target == null
            ? "No cache would lighten the slow device's load at any modelled size."
            : "There is no cache " + aim + " that would lighten the slow device's load.";
    return new Comparison(
        best == null ? none : best.reason(),
        settings.realCache().isPresent() ? null : best,
        compared.noCache(),
        compared.caches());
  }

  private static Advice.Step step(Prediction best, String which) {
    RealCacheSpec spec = RealCacheSpec.parse(best.policy());
    String reason =
        "%s is %s of %s: it misses %s of reads, and leaves the slow device %s of its load."
            .formatted(
                which,
                Sizes.format(best.sizeBytes()),
                spec,
                Percentages.percent(best.missRatio()),
                Percentages.percent(best.slowLoad()));
    return new Advice.Step(
        "cache",
        spec.cache().label(),
        spec.label(),
        best.sizeBytes(),
        true,
        false,
        spec.cache() == RealCache.BCACHE ? BCACHE_RISK : null,
        CacheCommands.create(spec, best.sizeBytes()),
        best.missRatio(),
        best.slowLoad(),
        reason);
  }
}
