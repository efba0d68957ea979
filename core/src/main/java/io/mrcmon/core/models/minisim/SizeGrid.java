package io.mrcmon.core.models.minisim;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The default cache sizes: a geometric grid that is dense near the footprint and thins out below
 * it. A size that has been thinned out never returns, since the footprint only grows.
 */
public final class SizeGrid {
  private static final int STEPS_PER_OCTAVE = 4;
  private static final int FIRST_OCTAVE = 4;
  private static final int LAST_OCTAVE = 36;

  /** From here up a mini-cache is cheap, seeing a sixteenth of the references or less. */
  private static final long CHEAP_BLOCKS = 4096;

  private static final long[] SIZES =
      IntStream.rangeClosed(FIRST_OCTAVE * STEPS_PER_OCTAVE, LAST_OCTAVE * STEPS_PER_OCTAVE)
          .mapToLong(step -> sizeAt(step))
          .filter(size -> size >= (isHalfOctave(size) ? 256 : 1024) || isOctave(size))
          .toArray();

  private SizeGrid() {}

  /** Every size that any footprint may have, ascending. */
  static long[] all() {
    return SIZES.clone();
  }

  /** The sizes to report: those still kept, up to the first that holds the whole footprint. */
  public static long[] upTo(double footprintBlocks) {
    long last = SIZES[SIZES.length - 1];
    long top =
        Arrays.stream(SIZES).filter(size -> size >= footprintBlocks).findFirst().orElse(last);
    return Arrays.stream(SIZES)
        .filter(size -> size <= top && keeps(size, footprintBlocks))
        .toArray();
  }

  /** Each size is dropped once the footprint is some multiple of it. Rounder sizes last longer. */
  static boolean keeps(long sizeBlocks, double footprintBlocks) {
    long reach;
    if (isOctave(sizeBlocks)) {
      reach = sizeBlocks >= CHEAP_BLOCKS ? 4096 : 32;
    } else {
      reach = isHalfOctave(sizeBlocks) ? 16 : 4;
    }
    return (double) (sizeBlocks * reach) >= footprintBlocks || sizeBlocks == 1L << LAST_OCTAVE;
  }

  /** Steps of 1, 1.25, 1.5 and 1.75 times a power of two, which are round in bytes too. */
  private static long sizeAt(int step) {
    return (long) (STEPS_PER_OCTAVE + step % STEPS_PER_OCTAVE) << (step / STEPS_PER_OCTAVE - 2);
  }

  private static boolean isOctave(long size) {
    return Long.bitCount(size) == 1;
  }

  private static boolean isHalfOctave(long size) {
    return size % 3 == 0;
  }
}
