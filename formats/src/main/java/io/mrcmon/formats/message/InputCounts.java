package io.mrcmon.formats.message;

import org.jspecify.annotations.Nullable;

/**
 * What the job saw of its input in some period.
 *
 * @param records read from the input topic
 * @param requests decoded from them
 * @param unkeyed records without a key
 * @param stepsBack requests over a second older than the one before them in their volume
 * @param disorderedVolume one of the volumes with such a request
 * @param sharedVolume one of the volumes whose requests came under several keys
 */
public record InputCounts(
    long records,
    long requests,
    long rejects,
    long unkeyed,
    long stepsBack,
    @Nullable String disorderedVolume,
    @Nullable String sharedVolume) {
  public static final InputCounts NONE = new InputCounts(0, 0, 0, 0, 0, null, null);

  public InputCounts plus(InputCounts later) {
    return new InputCounts(
        records + later.records,
        requests + later.requests,
        rejects + later.rejects,
        unkeyed + later.unkeyed,
        stepsBack + later.stepsBack,
        later.disorderedVolume == null ? disorderedVolume : later.disorderedVolume,
        later.sharedVolume == null ? sharedVolume : later.sharedVolume);
  }
}
