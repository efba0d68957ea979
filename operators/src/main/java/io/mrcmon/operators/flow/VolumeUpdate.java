package io.mrcmon.operators.flow;

import io.mrcmon.core.models.EpochSample;
import io.mrcmon.operators.serial.InFlight;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.jspecify.annotations.Nullable;

/**
 * What a volume's model has to tell.
 *
 * @param sample null when the volume has expired
 */
public record VolumeUpdate(String volume, @Nullable EpochSample sample) {
  public static final TypeInformation<VolumeUpdate> TYPE = InFlight.of(VolumeUpdate.class);
}
