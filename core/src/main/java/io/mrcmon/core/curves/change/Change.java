package io.mrcmon.core.curves.change;

/**
 * A recent change in a volume's miss ratio curve, reported at the size where it is largest.
 *
 * @param sinceEpoch the epoch in which it began
 * @param ongoing whether a burst still lasts; never so for a change of phase
 * @param missRatio LRU's miss ratio during the change
 */
public record Change(
    Kind kind,
    long sinceEpoch,
    boolean ongoing,
    long sizeBytes,
    double missRatio,
    double usualMissRatio) {

  /** How the change is classified so far. */
  public enum Kind {
    /** Misses have risen, for too short a while to call it the new normal. */
    BURST,
    /** The curve has stayed different. */
    PHASE_CHANGE
  }
}
