package io.mrcmon.core.models.minisim;

import java.util.Arrays;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The default cache sizes: a geometric grid that is dense near the footprint and thins out below
 * it. {@link WorkingRange} keeps further sizes of it.
 */
public final class SizeGrid {
  private static final int STEPS_PER_OCTAVE = 4;
  private static final int FIRST_OCTAVE = 4;
  private static final int LAST_OCTAVE = 36;

  /** From here up a mini-cache is cheap, seeing a sixteenth of the references or less. */
  private static final long CHEAP_BLOCKS = 4096;

  static final long SMALLEST = 1L << FIRST_OCTAVE;

  /** Only powers of two are kept below this fraction of the footprint. */
  static final int HALF_OCTAVE_REACH = 16;

  /** LRU's finer sizes are at most an eighth apart, so that a cliff is placed within that much. */
  private static final int FINER_STEPS = 8;

  private static final long[] SIZES =
      IntStream.rangeClosed(FIRST_OCTAVE * STEPS_PER_OCTAVE, LAST_OCTAVE * STEPS_PER_OCTAVE)
          .mapToLong(step -> sizeAt(step))
          .filter(size -> size >= (isHalfOctave(size) ? 256 : 1024) || isOctave(size))
          .toArray();

  private static final long[] WITH_FINER =
      LongStream.concat(
              Arrays.stream(SIZES),
              Arrays.stream(SIZES, 0, SIZES.length - 1)
                  .filter(SizeGrid::isOctave)
                  .flatMap(SizeGrid::finerAbove))
          .distinct()
          .sorted()
          .toArray();

  private SizeGrid() {}

  /** Every size that any footprint may have, ascending. */
  static long[] all() {
    return SIZES.clone();
  }

  /** The same, with LRU's finer sizes. Every plan shares the array. */
  static long[] allWithFiner() {
    return WITH_FINER;
  }

  /** The finer sizes between a power of two and the next. */
  static LongStream finerAbove(long octave) {
    return LongStream.range(1, FINER_STEPS).map(step -> octave + step * octave / FINER_STEPS);
  }

  /** The sizes to report: those still kept, up to the first that holds the whole footprint. */
  public static long[] upTo(double footprintBlocks) {
    return upTo(footprintBlocks, size -> keeps(size, footprintBlocks));
  }

  static long[] upTo(double footprintBlocks, LongPredicate kept) {
    long last = SIZES[SIZES.length - 1];
    long top =
        Arrays.stream(SIZES).filter(size -> size >= footprintBlocks).findFirst().orElse(last);
    return Arrays.stream(SIZES).filter(size -> size <= top && kept.test(size)).toArray();
  }

  /** Each size is dropped once the footprint is some multiple of it. Rounder sizes last longer. */
  static boolean keeps(long sizeBlocks, double footprintBlocks) {
    long reach;
    if (isOctave(sizeBlocks)) {
      reach = sizeBlocks >= CHEAP_BLOCKS ? 4096 : 32;
    } else {
      reach = isHalfOctave(sizeBlocks) ? HALF_OCTAVE_REACH : 4;
    }
    return (double) (sizeBlocks * reach) >= footprintBlocks || sizeBlocks == 1L << LAST_OCTAVE;
  }

  /** Steps of 1, 1.25, 1.5 and 1.75 times a power of two, which are round in bytes too. */
  private static long sizeAt(int step) {
    return (long) (STEPS_PER_OCTAVE + step % STEPS_PER_OCTAVE) << (step / STEPS_PER_OCTAVE - 2);
  }

  static boolean isOctave(long size) {
    return Long.bitCount(size) == 1;
  }

  private static boolean isHalfOctave(long size) {
    return size % 3 == 0;
  }
}
