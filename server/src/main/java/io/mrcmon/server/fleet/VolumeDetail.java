package io.mrcmon.server.fleet;

import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.server.measured.AgentView;
import org.jspecify.annotations.Nullable;

/**
 * What a volume's page starts from: its line in the fleet's list, its last message whole, and its
 * agent's word.
 */
public record VolumeDetail(VolumeRow summary, Tuning tuning, @Nullable AgentView agent) {

  public static VolumeDetail of(Volume volume) {
    return new VolumeDetail(VolumeRow.of(volume), volume.tuning(), volume.agent());
  }
}
