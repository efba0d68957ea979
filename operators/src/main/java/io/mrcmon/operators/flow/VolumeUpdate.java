package io.mrcmon.operators.flow;

import io.mrcmon.core.models.EpochSample;
import io.mrcmon.operators.serial.InFlight;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.jspecify.annotations.Nullable;

/**
 * The counts of one of a volume's epochs, or word that the volume has expired.
 *
 * @param sample null when the volume has expired
 */
public record VolumeUpdate(String volume, @Nullable EpochSample sample) {
  public static final TypeInformation<VolumeUpdate> TYPE = InFlight.of(VolumeUpdate.class);
}
