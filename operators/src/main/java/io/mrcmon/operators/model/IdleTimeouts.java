package io.mrcmon.operators.model;

import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.JobKeys;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides from the wall clock what happens to a volume without events. First it is <i>quiet</i>,
 * and its open epoch is published. An <i>idle</i> one has its models unloaded from memory, and an
 * <i>expired</i> one is forgotten.
 */
final class IdleTimeouts {
  private static final long UNLOAD_AFTER_MILLIS = 60_000;
  private static final long SCAN_PERIOD_MILLIS = 10_000;

  /**
   * No volume expires this soon after a start, since after an outage its events may still be
   * waiting in Kafka.
   */
  private static final long CATCH_UP_MILLIS = 3_600_000;

  /** The volumes that have something to publish, the longest silent first. */
  private final Map<String, KnownVolume> unpublished = new LinkedHashMap<>(16, 0.75f, true);

  private final Volumes volumes;
  private final long quietMillis;
  private final long expireMillis;
  private final long startMillis;
  private long nextScanMillis;
  private boolean heardSinceSweep;

  IdleTimeouts(Configuration config, Volumes volumes, long nowMillis) {
    this.volumes = volumes;
    quietMillis = config.get(JobKeys.QUIET_AFTER);
    expireMillis = config.get(JobKeys.EXPIRE_AFTER);
    startMillis = nowMillis;
    volumes.matching(volume -> volume.unpublished).forEach(v -> unpublished.put(v.name, v));
  }

  void heard(KnownVolume volume, long nowMillis) {
    volume.lastSeenMillis = nowMillis;
    volume.unpublished = true;
    unpublished.put(volume.name, volume);
    heardSinceSweep = true;
  }

  void published(KnownVolume volume) {
    volume.unpublished = false;
    unpublished.remove(volume.name);
  }

  long sweepPeriodMillis() {
    return Math.min(250, Math.min(quietMillis, expireMillis));
  }

  /**
   * How long a sweep may publish for. When the job lags, busy volumes look quiet too, and
   * publishing them all would make it lag further.
   */
  long sweepBudgetMillis() {
    long budget = heardSinceSweep ? 50 : 1000;
    heardSinceSweep = false;
    return budget;
  }

  /** The longest silent of the volumes that are due to be published. */
  @Nullable KnownVolume nextQuiet(long nowMillis) {
    if (unpublished.isEmpty()) {
      return null;
    }
    KnownVolume oldest = unpublished.values().iterator().next();
    return nowMillis - Math.max(oldest.lastSeenMillis, startMillis) >= quietMillis ? oldest : null;
  }

  List<KnownVolume> unloadIdleAndFindExpired(long nowMillis) {
    if (nowMillis < nextScanMillis) {
      return List.of();
    }
    nextScanMillis = nowMillis + Math.min(SCAN_PERIOD_MILLIS, expireMillis / 4);
    volumes
        .matching(v -> v.model != null && nowMillis - v.lastSeenMillis >= UNLOAD_AFTER_MILLIS)
        .forEach(volumes::unload);
    if (nowMillis - startMillis < Math.min(expireMillis, CATCH_UP_MILLIS)) {
      return List.of();
    }
    return volumes.matching(volume -> nowMillis - volume.lastSeenMillis >= expireMillis);
  }
}
