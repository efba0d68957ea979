package io.mrcmon.core.curves;

import java.util.Arrays;

/** Reads a curve between its points. */
public final class Polyline {
  private Polyline() {}

  /** How far {@link #at} may be off between two points: half the step there. */
  static double doubtAt(long[] xs, double[] ys, double atZero, long x) {
    int after = -Arrays.binarySearch(xs, x) - 1;
    return after < 0 || after == xs.length
        ? 0
        : Math.abs(ys[after] - (after == 0 ? atZero : ys[after - 1])) / 2;
  }

  /** Linear between ascending {@code xs}, from {@code atZero} at 0, and level after the last. */
  public static double at(long[] xs, double[] ys, double atZero, long x) {
    int found = Arrays.binarySearch(xs, x);
    if (found >= 0) {
      return ys[found];
    }
    int after = -found - 1;
    long fromX = after == 0 ? 0 : xs[after - 1];
    double fromY = after == 0 ? atZero : ys[after - 1];
    return after == xs.length
        ? fromY
        : fromY + (ys[after] - fromY) * (x - fromX) / (xs[after] - fromX);
  }
}
