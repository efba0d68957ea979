package io.mrcmon.core.advice;

import io.mrcmon.core.models.real.Devices;
import io.mrcmon.core.models.real.Prediction;
import io.mrcmon.core.models.real.RealCacheStatus;
import io.mrcmon.core.models.real.miniature.DeviceRequest;
import io.mrcmon.core.support.units.Durations;
import java.util.Locale;

/** Says what a real cache does for the slow device, against no cache at all. */
final class CacheEffect {
  /** Within this share of the load with no cache, the cache makes no difference. */
  static final double NEGLIGIBLE = 0.05;

  private CacheEffect() {}

  static Advice.Effect of(RealCacheStatus status, Devices devices) {
    Prediction cache = status.recent();
    double load = cache.slowLoad();
    Advice.Effect.Verdict verdict =
        load > 1 + NEGLIGIBLE
            ? Advice.Effect.Verdict.HARMS
            : load < 1 - NEGLIGIBLE ? Advice.Effect.Verdict.HELPS : Advice.Effect.Verdict.NO_EFFECT;
    String opening =
        switch (verdict) {
          case HELPS -> "The cache helps";
          case NO_EFFECT -> "The cache does next to nothing";
          case HARMS -> "The cache does harm";
        };
    StringBuilder reason =
        new StringBuilder(
            "%s: over %s, the slow device has %s of the load that it would have with no cache."
                .formatted(opening, periodOf(status), Percentages.percent(load)));
    long readAlone = status.noCache().slowReadBytes();
    if (readAlone > 0 && cache.slowReadBytes() > (1 + NEGLIGIBLE) * readAlone) {
      reason.append(
          String.format(
              Locale.ROOT,
              " It makes that device read %.2f times as much.",
              (double) cache.slowReadBytes() / readAlone));
    }
    if (wearsOut(cache, devices)) {
      reason.append(
          String.format(
              Locale.ROOT,
              " It writes its size to the fast device %.1f times a day, above the rated endurance.",
              cache.cost().driveWritesPerDay()));
    }
    if (!status.filled()) {
      reason.append(
          " The modelled cache started empty and has not filled, so a warm one may do better.");
    }
    return new Advice.Effect(verdict, reason.toString());
  }

  static String periodOf(RealCacheStatus status) {
    return Durations.formatMicros(Math.round(status.recentSeconds()) * DeviceRequest.SECOND_MICROS);
  }

  static boolean wearsOut(Prediction cache, Devices devices) {
    Double rated = devices.fast() == null ? null : devices.fast().endurance();
    Double written = cache.cost().driveWritesPerDay();
    return rated != null && written != null && written > rated;
  }
}
