package io.mrcmon.core.curves;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/** Saves a curve's values as the differences between neighbours, which take less room. */
final class Differences {
  /** In place of a difference that does not fit four bits, and follows in full. */
  private static final int ESCAPE = -8;

  private Differences() {}

  static void write(StateWriter out, long[] values) {
    for (int i = 0; i < values.length; i++) {
      out.writeLong(difference(values, i));
    }
  }

  static long[] read(StateReader in, int count) {
    long[] values = new long[count];
    for (int i = 0; i < count; i++) {
      values[i] = before(values, i) + in.readLong();
    }
    return values;
  }

  /** For values that seldom differ by more than 7: two such differences share a byte. */
  static void writeSmall(StateWriter out, long[] values) {
    for (int pair = 0; pair < values.length; pair += 2) {
      int end = Math.min(pair + 2, values.length);
      out.writeByte((nibble(values, pair) << 4) | (nibble(values, end - 1) & 0xF));
      for (int i = pair; i < end; i++) {
        if (nibble(values, i) == ESCAPE) {
          out.writeLong(difference(values, i));
        }
      }
    }
  }

  static long[] readSmall(StateReader in, int count) {
    long[] values = new long[count];
    byte pair = 0;
    for (int i = 0; i < count; i++) {
      pair = i % 2 == 0 ? in.readByte() : (byte) (pair << 4);
      int nibble = pair >> 4;
      values[i] = before(values, i) + (nibble == ESCAPE ? in.readLong() : nibble);
    }
    return values;
  }

  private static int nibble(long[] values, int i) {
    long difference = difference(values, i);
    return Math.abs(difference) < -ESCAPE ? (int) difference : ESCAPE;
  }

  private static long difference(long[] values, int i) {
    return values[i] - before(values, i);
  }

  private static long before(long[] values, int i) {
    return i == 0 ? 0 : values[i - 1];
  }
}
