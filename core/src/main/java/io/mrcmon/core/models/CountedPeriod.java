package io.mrcmon.core.models;

/**
 * Which of a volume's references count.
 *
 * @param windowMicros how far the planning window looks back
 * @param warmUpReferences so many first references are modelled but not counted
 * @param warmUpMicros likewise, by event time
 */
public record CountedPeriod(long windowMicros, long warmUpReferences, long warmUpMicros) {
  public static final CountedPeriod DEFAULT = new CountedPeriod(86_400_000_000L, 0, 0);

  public boolean hasWarmUp() {
    return warmUpReferences > 0 || warmUpMicros > 0;
  }
}
