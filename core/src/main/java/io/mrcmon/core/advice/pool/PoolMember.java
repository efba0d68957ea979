package io.mrcmon.core.advice.pool;

import io.mrcmon.core.advice.Advisor;
import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.CurveKind;
import io.mrcmon.core.curves.Smoother;
import io.mrcmon.core.models.VolumeSettings;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the allocator needs to know of a volume.
 *
 * @param referencesPerSecond null when its events have no times
 * @param curve that of its own policy, or else the nearest that is modelled
 */
public record PoolMember(
    String volume,
    String pool,
    @Nullable Instant time,
    @Nullable Double referencesPerSecond,
    long references,
    VolumeSettings settings,
    int blockSize,
    Curve curve) {

  /** Empty if the volume is in no pool, or has no curve that a cache could follow. */
  public static Optional<PoolMember> of(Tuning tuning) {
    String pool = tuning.settings().pool();
    if (pool == null) {
      return Optional.empty();
    }
    return Advisor.curveOf(tuning.settings().policy(), tuning.curves())
        .map(curve -> of(tuning, pool, curve));
  }

  /** A real cache's miss ratio is of its reads, so its traffic is counted in those. */
  private static PoolMember of(Tuning tuning, String pool, Curve curve) {
    boolean real = curve.kind() == CurveKind.REAL_CACHE;
    return new PoolMember(
        tuning.volume(),
        pool,
        tuning.time(),
        real ? curve.referencesPerSecond() : tuning.referencesPerSecond(),
        real ? curve.references() : tuning.references(),
        tuning.settings(),
        tuning.blockSize(),
        curve);
  }

  /** The same member with its lifetime curve, to be weighted by all its references. */
  public PoolMember overWholeLife() {
    return new PoolMember(
        volume, pool, null, null, references, settings, blockSize, curve.overWholeLife());
  }

  /** The same member, with its rate smoothed over that many more epochs without a reference. */
  public PoolMember afterSilentEpochs(long epochs) {
    Double rate =
        referencesPerSecond == null
            ? null
            : referencesPerSecond * StrictMath.pow(1 - Smoother.WEIGHT, (double) epochs);
    return new PoolMember(volume, pool, time, rate, references, settings, blockSize, curve);
  }
}
