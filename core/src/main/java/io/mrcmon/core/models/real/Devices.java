package io.mrcmon.core.models.real;

import io.mrcmon.core.curves.Cost;
import io.mrcmon.core.curves.DeviceLoad;
import io.mrcmon.core.curves.Smoother;
import io.mrcmon.core.models.real.miniature.Extrapolation;
import io.mrcmon.core.models.real.miniature.Outcome;
import io.mrcmon.core.models.real.spec.Device;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.models.trials.Gain;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A volume's two devices, as far as their figures are known. They turn a cache's work into costs.
 */
public record Devices(@Nullable Device slow, @Nullable Device fast) {
  public static final Devices UNKNOWN = new Devices(null, null);

  private static final double DAY_MICROS = 86_400e6;

  public static Devices parse(@Nullable String slow, @Nullable String fast) {
    return new Devices(
        slow == null ? null : Device.parse(slow), fast == null ? null : Device.parse(fast));
  }

  Prediction predict(RealCacheSpec spec, long sizeBytes, Extrapolation cache, double periodMicros) {
    DeviceLoad load = loadOf(cache, sizeBytes, periodMicros);
    return new Prediction(
        spec.label(),
        sizeBytes,
        Smoother.rounded(cache.outcome().missRatio()),
        Smoother.rounded(cache.missRatioMargin()),
        load.slowReadBytes(),
        load.slowWriteBytes(),
        load.fastWriteBytes(),
        load.cost());
  }

  DeviceLoad loadOf(Extrapolation cache, long sizeBytes, double periodMicros) {
    return loadOf(cache.outcome(), cache.withoutCache(), sizeBytes, periodMicros);
  }

  DeviceLoad loadWithoutCache(Extrapolation anyCache, double periodMicros) {
    Outcome uncached = anyCache.withoutCache();
    return loadOf(uncached, uncached, 0, periodMicros);
  }

  /** By how much one cache's load on the slow device lies below another's. */
  Gain loadGain(Extrapolation cache, Extrapolation over) {
    Outcome uncached = cache.withoutCache();
    ToDoubleFunction<Outcome> load = outcome -> slowLoad(outcome, uncached);
    return new Gain(
        load.applyAsDouble(over.outcome()) - load.applyAsDouble(cache.outcome()),
        cache.marginAgainst(over, load));
  }

  double slowLoad(Outcome cached, Outcome uncached) {
    Outcome.Work work = cached.slow();
    Outcome.Work alone = uncached.slow();
    if (alone.requests() <= 0) {
      return 1;
    }
    return slow != null
        ? busyMicros(slow, work) / busyMicros(slow, alone)
        : (work.requests() / alone.requests() + work.bytes() / alone.bytes()) / 2;
  }

  private DeviceLoad loadOf(Outcome cached, Outcome uncached, long sizeBytes, double periodMicros) {
    boolean timed = periodMicros >= 1;
    Double pricePerGib = fast == null || sizeBytes == 0 ? null : fast.pricePerGib();
    Cost cost =
        new Cost(
            Smoother.rounded(slowLoad(cached, uncached)),
            slow != null && timed
                ? Smoother.rounded(busyMicros(slow, cached.slow()) / periodMicros)
                : null,
            readLatencyMicros(cached),
            sizeBytes > 0 && timed
                ? Smoother.rounded(cached.fastWriteBytes() / sizeBytes * DAY_MICROS / periodMicros)
                : null,
            pricePerGib == null ? null : Smoother.rounded(pricePerGib * sizeBytes / (1L << 30)));
    return new DeviceLoad(
        Math.round(cached.slowReadBytes()),
        Math.round(cached.slowWriteBytes()),
        Math.round(cached.fastWriteBytes()),
        cost);
  }

  private @Nullable Double readLatencyMicros(Outcome outcome) {
    if (slow == null || fast == null || outcome.reads().requests() <= 0) {
      return null;
    }
    double micros =
        busyMicros(slow, outcome.slowReads())
            + busyMicros(fast, outcome.reads().minus(outcome.slowReads()));
    return Math.rint(10 * micros / outcome.reads().requests()) / 10;
  }

  private static double busyMicros(Device device, Outcome.Work work) {
    return device.busyMicros(work.requests(), work.scattered(), work.bytes());
  }
}
