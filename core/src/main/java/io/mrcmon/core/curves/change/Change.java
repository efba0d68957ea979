package io.mrcmon.core.curves.change;

/**
 * A recent departure from a volume's usual curve, told at the size where it is largest.
 *
 * @param sinceEpoch the epoch in which it began
 * @param ongoing whether a burst still lasts; never so for a change of phase
 * @param missRatio that of LRU during the departure
 */
public record Change(
    Kind kind,
    long sinceEpoch,
    boolean ongoing,
    long sizeBytes,
    double missRatio,
    double usualMissRatio) {

  /** What a departure has turned out to be so far. */
  public enum Kind {
    /** Misses have risen, for too short a while to call it the new normal. */
    BURST,
    /** The curve has stayed different. */
    PHASE_CHANGE
  }
}
