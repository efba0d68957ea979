package io.mrcmon.operators.flow;

import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.operators.serial.InFlight;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** Requests of one volume. The sender reuses {@code requests}, so a receiver must not keep them. */
public record VolumeBatch(RequestBatch requests, Origin origin) {
  public static final TypeInformation<VolumeBatch> TYPE =
      InFlight.of(VolumeBatch.class, new BatchCodec());

  public String volume() {
    return requests.volume();
  }
}
