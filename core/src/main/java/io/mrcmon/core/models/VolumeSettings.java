package io.mrcmon.core.models;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import org.jspecify.annotations.Nullable;

/**
 * A volume's real cache.
 *
 * @param sizeBytes null when it is not known, which leaves out the advice that needs it
 * @param policy with its parameters, as in {@code lirs:f=1.5}
 * @param weight what one of this volume's misses counts for in its pool
 * @param minSizeBytes the least that the pool must give this volume
 */
public record VolumeSettings(
    @Nullable Long sizeBytes,
    String policy,
    @Nullable Double targetMissRatio,
    @Nullable String pool,
    double weight,
    long minSizeBytes) {

  /** A volume of which nothing is known. */
  public static final VolumeSettings UNKNOWN = new VolumeSettings(null, "lru", null, null, 1, 0);

  public void save(StateWriter out) {
    out.writeLong(sizeBytes == null ? -1 : sizeBytes);
    out.writeString(policy);
    out.writeDouble(targetMissRatio == null ? -1 : targetMissRatio);
    out.writeString(pool == null ? "" : pool);
    out.writeDouble(weight);
    out.writeLong(minSizeBytes);
  }

  public static VolumeSettings restore(StateReader in) {
    long size = in.readLong();
    String policy = in.readString();
    double target = in.readDouble();
    String pool = in.readString();
    return new VolumeSettings(
        size < 0 ? null : size,
        policy,
        target < 0 ? null : target,
        pool.isEmpty() ? null : pool,
        in.readDouble(),
        in.readLong());
  }
}
