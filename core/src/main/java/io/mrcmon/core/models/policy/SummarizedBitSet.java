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

  boolean contains(int member) {
    return (words[member >>> 6] >>> member & 1) != 0;
  }

  void add(int member) {
    words[member >>> 6] |= 1L << member;
    usedWords.set(member >>> 6);
  }

  void remove(int member) {
    words[member >>> 6] &= ~(1L << member);
    if (words[member >>> 6] == 0) {
      usedWords.clear(member >>> 6);
    }
  }

  /** The largest member that is at most {@code member}, or -1. */
  int lastAtOrBefore(int member) {
    int word = member >>> 6;
    long bits = words[word] & (-1L >>> (63 - (member & 63)));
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
