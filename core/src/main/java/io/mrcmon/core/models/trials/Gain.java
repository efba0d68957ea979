package io.mrcmon.core.models.trials;

/**
 * A fall in miss ratio.
 *
 * @param margin the 95% half-width of {@code value}
 */
public record Gain(double value, double margin) {
  /** A gain under this is not worth a change, however sure it is. */
  public static final double WORTHWHILE = 0.002;

  /** Whether the gain stands out from the noise. */
  public boolean exceedsNoise() {
    return value > Math.max(margin, WORTHWHILE);
  }

  /**
   * Whether the gain can be acted on without a guard. The best of several candidates, looked at in
   * every epoch, often exceeds one margin by chance, but two about once in a thousand.
   */
  boolean isDecisive() {
    return value > Math.max(2 * margin, WORTHWHILE);
  }

  /**
   * Whether a guard's gain allows the advice. New advice needs a clear win; advice in force only
   * needs not to lose.
   */
  boolean upholds(boolean inForce) {
    return inForce ? value >= 0 : exceedsNoise();
  }
}
