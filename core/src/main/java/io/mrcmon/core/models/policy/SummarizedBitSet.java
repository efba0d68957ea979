package io.mrcmon.core.models.policy;

import java.util.BitSet;

/** A set of small numbers with a quick search backwards: a bit set with a summary of its words. */
final class SummarizedBitSet {
  private final long[] words;
  private final BitSet usedWords = new BitSet();

  SummarizedBitSet(int limit) {
    words = new long[(limit + 63) >>> 6];
  }

  /** Every member is below this. */
  int limit() {
    return words.length << 6;
  }

  boolean contains(int moment) {
    return (words[moment >>> 6] >>> moment & 1) != 0;
  }

  void add(int moment) {
    words[moment >>> 6] |= 1L << moment;
    usedWords.set(moment >>> 6);
  }

  void remove(int moment) {
    words[moment >>> 6] &= ~(1L << moment);
    if (words[moment >>> 6] == 0) {
      usedWords.clear(moment >>> 6);
    }
  }

  /** The largest member that is at most {@code moment}, or -1. */
  int lastAtOrBefore(int moment) {
    int word = moment >>> 6;
    long bits = words[word] & (-1L >>> (63 - (moment & 63)));
    if (bits == 0) {
      word = usedWords.previousSetBit(word - 1);
      if (word < 0) {
        return -1;
      }
      bits = words[word];
    }
    return (word << 6) + 63 - Long.numberOfLeadingZeros(bits);
  }
}
