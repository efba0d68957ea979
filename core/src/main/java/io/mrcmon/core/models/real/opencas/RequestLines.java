package io.mrcmon.core.models.real.opencas;

import io.mrcmon.core.models.real.miniature.Pieces;
import io.mrcmon.core.support.table.SlotIndex;
import java.util.Arrays;

/**
 * The lines of the request that is being served: their numbers, slots, and the sectors asked for.
 */
final class RequestLines {
  int count;
  int absent;
  long[] lines = new long[0];

  /** {@link SlotIndex#NONE} for a line that is absent. */
  int[] slots = new int[0];

  int[] from = new int[0];
  int[] to = new int[0];

  /** Cuts the pieces into lines of 2^shift sectors, and finds each in the index. */
  void lookUp(Pieces pieces, int shift, SlotIndex index) {
    count = 0;
    absent = 0;
    for (int piece = 0; piece < pieces.count(); piece++) {
      long start = pieces.start(piece);
      long end = start + pieces.length(piece);
      for (long line = start >>> shift; line << shift < end; line++) {
        if (count == lines.length) {
          grow(2 * count + 4);
        }
        lines[count] = line;
        from[count] = (int) Math.max(0, start - (line << shift));
        to[count] = (int) Math.min(1 << shift, end - (line << shift));
        slots[count] = index.find(line);
        absent += slots[count++] == SlotIndex.NONE ? 1 : 0;
      }
    }
  }

  boolean contains(long line) {
    return line >= lines[0] && line <= lines[count - 1];
  }

  /** Whether every sector that is asked for of this line is cached and has its bit set. */
  boolean allSet(int line, SectorBits bits) {
    return slots[line] != SlotIndex.NONE
        && bits.count(slots[line], from[line], to[line]) == to[line] - from[line];
  }

  /** The same for every line. */
  boolean allSet(SectorBits bits) {
    int line = 0;
    while (line < count && allSet(line, bits)) {
      line++;
    }
    return line == count;
  }

  private void grow(int length) {
    lines = Arrays.copyOf(lines, length);
    slots = Arrays.copyOf(slots, length);
    from = Arrays.copyOf(from, length);
    to = Arrays.copyOf(to, length);
  }
}
