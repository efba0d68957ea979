package io.mrcmon.server.fleet;

import io.mrcmon.core.advice.epoch.Tuning;

/** What a volume's page starts from: its line in the fleet's list, and its last message whole. */
public record VolumeDetail(VolumeRow summary, Tuning tuning) {

  public static VolumeDetail of(Volume volume) {
    return new VolumeDetail(VolumeRow.of(volume), volume.tuning());
  }
}
