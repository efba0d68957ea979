package io.mrcmon.server.metrics;

import io.mrcmon.core.advice.Advice;
import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.curves.Cost;
import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.models.real.Prediction;
import io.mrcmon.core.models.real.RealCacheStatus;
import io.mrcmon.server.fleet.Volume;
import io.mrcmon.server.metrics.MetricFamilies.Family;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The series that each volume gets. */
final class VolumeSeries {
  private static final String VOLUME = "volume";
  private static final String POLICY = "policy";

  private final MetricFamilies out;
  private final List<Volume> volumes;

  VolumeSeries(MetricFamilies out, List<Volume> volumes) {
    this.out = out;
    this.volumes = volumes;
  }

  void traffic() {
    Family info =
        out.gauge("volume_info", "The real cache's policy and pool.", VOLUME, POLICY, "pool");
    Family references =
        out.counter("references_total", "Block references in the volume's life.", VOLUME);
    Family age =
        out.gauge("data_age_seconds", "Time since the last tuning message was published.", VOLUME);
    Family stale = out.gauge("stale", "1 when that age is over --stale-after.", VOLUME);
    for (Volume volume : volumes) {
      Tuning tuning = volume.tuning();
      String pool = Objects.requireNonNullElse(tuning.settings().pool(), "");
      info.add(1, tuning.volume(), tuning.settings().policy(), pool);
      references.add(tuning.references(), tuning.volume());
      age.add(volume.ageSeconds(), tuning.volume());
      stale.addFlag(volume.stale(), tuning.volume());
    }
    each("references_per_second", "Smoothed traffic, in event time.", Tuning::referencesPerSecond);
    each("footprint_bytes", "The distinct blocks seen, in bytes.", Tuning::footprintBytes);
    each(
        "last_event_timestamp_seconds",
        "Event time of the last modelled reference.",
        t -> t.time() == null ? null : t.time().toEpochMilli() / 1e3);
  }

  void curves(List<Long> chosenSizes) {
    Family atSize =
        out.gauge(
            "miss_ratio",
            "Smoothed miss ratio of a policy at a size.",
            VOLUME,
            POLICY,
            "size_bytes");
    Family atRealSize =
        out.gauge(
            "policy_miss_ratio",
            "Smoothed miss ratio of a policy at the real size.",
            VOLUME,
            POLICY);
    for (Volume volume : volumes) {
      Tuning tuning = volume.tuning();
      Long realBytes = tuning.settings().sizeBytes();
      for (Curve curve : tuning.curves()) {
        for (long size : SeriesSizes.of(curve, tuning.footprintBytes(), chosenSizes)) {
          atSize.add(curve.missRatioAt(size), tuning.volume(), curve.policy(), Long.toString(size));
        }
        if (realBytes != null
            && !SeriesSizes.of(curve, tuning.footprintBytes(), List.of(realBytes)).isEmpty()) {
          atRealSize.add(curve.missRatioAt(realBytes), tuning.volume(), curve.policy());
        }
      }
    }
  }

  void realCache() {
    each("cache_size_bytes", "Size of the real cache.", t -> t.settings().sizeBytes());
    each("cache_miss_ratio", "Miss ratio of the real cache.", t -> t.advice().currentMissRatio());
    each(
        "cache_window_miss_ratio",
        "The same over the planning window.",
        t -> t.advice().windowMissRatio());
    each("target_miss_ratio", "The volume's target.", t -> t.settings().targetMissRatio());
    each(
        "hull_gain_ratio",
        "How far the real cache's miss ratio lies above its curve's hull.",
        t -> t.advice().hullGain());
    Family met = out.gauge("target_met", "1 when the real cache meets the target.", VOLUME);
    Family cliff = out.gauge("on_cliff", "1 when the real size lies on a cliff.", VOLUME);
    for (Volume volume : volumes) {
      met.addFlag(volume.targetMet(), volume.tuning().volume());
      cliff.addFlag(volume.onCliff(), volume.tuning().volume());
    }
  }

  /** What dm-cache, bcache or Open CAS makes its devices do, over the planning window. */
  void devices() {
    eachCost(
        "slow_device_load_ratio",
        "The slow device's work, where 1 is its work with no cache.",
        Cost::slowLoad);
    eachCost(
        "slow_device_utilization_ratio",
        "The share of the time that the slow device is busy.",
        Cost::slowUtilization);
    eachCost(
        "read_latency_seconds",
        "The mean latency of a read, without queueing.",
        cost -> cost.readLatencyUs() == null ? null : cost.readLatencyUs() / 1e6);
    eachCost(
        "fast_device_daily_writes",
        "How often a day the cache's size is written to the fast device.",
        Cost::driveWritesPerDay);
    Family traffic =
        out.gauge(
            "device_bytes_per_second",
            "Predicted traffic of the devices under a real cache.",
            VOLUME,
            "device",
            "op");
    for (Volume volume : volumes) {
      RealCacheStatus status = volume.tuning().realCache();
      if (status != null && status.recent() != null) {
        String name = volume.tuning().volume();
        traffic.add(status.recent().slowReadBytes() / status.recentSeconds(), name, "slow", "read");
        traffic.add(
            status.recent().slowWriteBytes() / status.recentSeconds(), name, "slow", "write");
        traffic.add(
            status.recent().fastWriteBytes() / status.recentSeconds(), name, "fast", "write");
      }
    }
  }

  void advice() {
    each(
        "gain_ratio",
        "Miss ratio saved by the best step at the real size.",
        t -> t.advice().gain());
    each(
        "advised_size_bytes",
        "The smallest size that meets the target.",
        t -> t.advice().size() == null ? null : t.advice().size().sizeBytes());
    each(
        "busiest_hour_size_bytes",
        "The same for the window's busiest hour.",
        t ->
            Optional.ofNullable(t.advice().size())
                .map(Advice.Sizing::busiestHour)
                .map(Advice.BusiestHour::sizeBytes)
                .orElse(null));
    each(
        "freeable_bytes",
        "What can go of a cache that is too large.",
        t -> t.advice().shrink() == null ? null : t.advice().shrink().freedBytes());
    each(
        "cold_miss_ratio",
        "The share of the window's references that miss at any size.",
        t -> t.advice().limits() == null ? null : t.advice().limits().coldMissRatio());
    Family policy =
        out.gauge("advised_policy_info", "The best policy at the real size.", VOLUME, POLICY);
    Family gain = out.gauge("step_gain_ratio", "Miss ratio saved by a step.", VOLUME, "step");
    for (Volume volume : volumes) {
      String name = volume.tuning().volume();
      Advice advice = volume.tuning().advice();
      if (advice.policy() != null && advice.policy().policy() != null) {
        policy.add(1, name, advice.policy().policy());
        gain.add(advice.policy().gain(), name, POLICY);
      }
      if (advice.parameters() != null) {
        gain.add(advice.parameters().gain(), name, "parameters");
      }
      if (advice.slide() != null && advice.slide().active()) {
        gain.add(advice.slide().gain(), name, "slide");
      }
      if (advice.size() != null) {
        gain.add(advice.size().gain(), name, "size");
      }
    }
  }

  private void eachCost(String name, String help, Function<Cost, @Nullable Double> figure) {
    each(
        name,
        help,
        tuning ->
            Optional.ofNullable(tuning.realCache())
                .map(RealCacheStatus::recent)
                .map(Prediction::cost)
                .map(figure)
                .orElse(null));
  }

  private void each(String name, String help, Function<Tuning, @Nullable Number> figure) {
    Family family = out.gauge(name, help, VOLUME);
    for (Volume volume : volumes) {
      family.add(figure.apply(volume.tuning()), volume.tuning().volume());
    }
  }
}
