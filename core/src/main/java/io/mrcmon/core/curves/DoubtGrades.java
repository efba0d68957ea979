package io.mrcmon.core.curves;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/**
 * A slot's doubts, which need less precision than its misses. The largest is kept within 0.2%, and
 * the others within an eighth, as steps down from it on a scale with four steps to a halving.
 *
 * @param top the largest doubt's place on the fine scale, on which 0 and below mean no doubt
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record DoubtGrades(long top, long[] stepsDown) {
  /** A double's exponent and first eight bits, read as one number, are close to its logarithm. */
  private static final int DROPPED_BITS = 44;

  private static final long STEP = 64;

  /** About one miss in a million references. */
  private static final long LEAST_BITS = Double.doubleToLongBits(0x1p-20);

  static DoubtGrades of(double[] doubts, double references) {
    long[] places = new long[doubts.length];
    long top = 0;
    for (int i = 0; i < places.length; i++) {
      long aboveLeast = Double.doubleToLongBits(Math.abs(doubts[i]) / references) - LEAST_BITS;
      places[i] = Math.max(0, (aboveLeast + (1L << (DROPPED_BITS - 1))) >> DROPPED_BITS);
      top = Math.max(top, places[i]);
    }
    for (int i = 0; i < places.length; i++) {
      places[i] = (top - places[i] + (places[i] == 0 ? STEP - 1 : STEP / 2)) / STEP;
    }
    return new DoubtGrades(top, places);
  }

  double[] doubts(double references) {
    double[] doubts = new double[stepsDown.length];
    for (int i = 0; i < doubts.length; i++) {
      long place = top - STEP * stepsDown[i];
      doubts[i] =
          place <= 0
              ? 0
              : Double.longBitsToDouble(LEAST_BITS + (place << DROPPED_BITS)) * references;
    }
    return doubts;
  }

  void save(StateWriter out) {
    out.writeLong(top);
    Differences.writeSmall(out, stepsDown);
  }

  static DoubtGrades restore(StateReader in, int count) {
    return new DoubtGrades(in.readLong(), Differences.readSmall(in, count));
  }
}
