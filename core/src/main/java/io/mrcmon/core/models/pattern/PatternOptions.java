package io.mrcmon.core.models.pattern;

/**
 * How references are classified.
 *
 * @param samplingPeriod PCC records the block of every so many references of a program counter
 * @param pccThreshold how many blocks a program counter must read without reuse to count as
 *     sequential
 * @param ubmThreshold the consecutive blocks that make a file sequential
 */
public record PatternOptions(int samplingPeriod, int pccThreshold, int ubmThreshold) {
  /** The values that the paper chose (sections 5.3.1 and 5.3.3). */
  public static final PatternOptions DEFAULTS = new PatternOptions(20, 100, 3);
}
