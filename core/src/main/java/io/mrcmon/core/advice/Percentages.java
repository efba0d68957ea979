package io.mrcmon.core.advice;

/** Numbers as the advice's sentences give them. */
public final class Percentages {
  private Percentages() {}

  /** A ratio as a percentage with one decimal, as in {@code 12.5%}. */
  public static String percent(double ratio) {
    long tenths = Math.round(Math.abs(ratio) * 1000);
    return (ratio < 0 && tenths > 0 ? "-" : "") + tenths / 10 + "." + tenths % 10 + "%";
  }

  /** A change of miss ratio, as in {@code from 30.0% to 12.5%}. */
  static String fall(double from, double to) {
    return "from " + percent(from) + " to " + percent(to);
  }
}
