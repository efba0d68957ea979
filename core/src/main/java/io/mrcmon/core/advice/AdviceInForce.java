package io.mrcmon.core.advice;

import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/**
 * The advice in force, which stays until other advice is clearly better.
 *
 * @param policy empty for none
 * @param sizeBytes 0 for none
 */
public record AdviceInForce(VolumeSettings settings, String policy, long sizeBytes) {
  public static final AdviceInForce NONE = new AdviceInForce(VolumeSettings.UNKNOWN, "", 0);

  public static AdviceInForce of(VolumeSettings settings, Advice advice) {
    Advice.Choice policy = advice.policy();
    Long size = advice.size() == null ? null : advice.size().sizeBytes();
    return new AdviceInForce(
        settings, policy == null ? "" : policy.policy(), size == null ? 0 : size);
  }

  public void save(StateWriter out) {
    settings.save(out);
    out.writeString(policy);
    out.writeLong(sizeBytes);
  }

  public static AdviceInForce restore(StateReader in, int version) {
    return new AdviceInForce(VolumeSettings.restore(in, version), in.readString(), in.readLong());
  }
}
