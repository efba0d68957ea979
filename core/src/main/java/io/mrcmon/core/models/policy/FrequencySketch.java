package io.mrcmon.core.models.policy;

import io.mrcmon.core.support.hash.Hashes;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;

/**
 * TinyLFU's count-min sketch: four rows of 4-bit counters, halved after ten counts for each block
 * of the cache.
 */
final class FrequencySketch {
  private static final int ROWS = 4;
  private static final int COUNTERS_PER_WORD = 16;
  private static final int MAX_COUNT = 15;
  private static final int PERIOD_PER_BLOCK = 10;
  private static final long SEED = Hashes.seed(0, "tinylfu");

  private final long[] words;
  private final long period;
  private long counted;

  FrequencySketch(int capacity) {
    words = new long[capacity];
    period = (long) PERIOD_PER_BLOCK * capacity;
  }

  int frequency(long block) {
    long hash = Hashes.ofBlock(block, SEED);
    long least = MAX_COUNT;
    for (int row = 0; row < ROWS; row++, hash = nextRow(hash)) {
      least = Math.min(least, words[word(hash)] >>> shift(hash, row) & MAX_COUNT);
    }
    return (int) least;
  }

  void count(long block) {
    long hash = Hashes.ofBlock(block, SEED);
    boolean raised = false;
    for (int row = 0; row < ROWS; row++, hash = nextRow(hash)) {
      if ((words[word(hash)] >>> shift(hash, row) & MAX_COUNT) < MAX_COUNT) {
        words[word(hash)] += 1L << shift(hash, row);
        raised = true;
      }
    }
    if (raised && ++counted == period) {
      Arrays.setAll(words, i -> words[i] >>> 1 & 0x7777_7777_7777_7777L);
      counted /= 2;
    }
  }

  void save(StateWriter out) {
    out.writeLong(counted);
    Arrays.stream(words).forEach(out::writeFixedLong);
  }

  void restore(StateReader in) {
    counted = in.readLong();
    Arrays.setAll(words, i -> in.readFixedLong());
  }

  private static long nextRow(long hash) {
    return Long.rotateLeft(hash, 23) * 0x9E37_79B9_7F4A_7C15L;
  }

  private int word(long hash) {
    return (int) (((hash >>> 32) * words.length) >>> 32);
  }

  /** Each row owns a quarter of every word. */
  private static int shift(long hash, int row) {
    int perRow = COUNTERS_PER_WORD / ROWS;
    return 4 * (row * perRow + (int) ((hash >>> 28) & (perRow - 1)));
  }
}
