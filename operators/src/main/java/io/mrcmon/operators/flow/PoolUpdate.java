package io.mrcmon.operators.flow;

import io.mrcmon.core.advice.pool.PoolMember;
import io.mrcmon.operators.serial.InFlight;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.jspecify.annotations.Nullable;

/**
 * A volume's latest curve for its pool, or word that it has left the pool.
 *
 * @param member null when the volume has left the pool
 */
public record PoolUpdate(String pool, String volume, @Nullable PoolMember member) {
  public static final TypeInformation<PoolUpdate> TYPE = InFlight.of(PoolUpdate.class);
}
