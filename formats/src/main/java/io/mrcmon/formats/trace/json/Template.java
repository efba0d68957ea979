package io.mrcmon.formats.trace.json;

import io.mrcmon.formats.trace.parse.ByteWords;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A fast path for {@link PlainJson}, which remembers the text around the values of the last event.
 * A producer writes every event alike, so the next one's keys and punctuation can be checked in a
 * few comparisons, without being parsed.
 */
final class Template {
  private static final int MAX_VALUES = 16;
  private static final int MAX_GAP_BYTES = 2 * Long.BYTES;

  /** The text before each value, and then that after the last. */
  private final Gap[] gaps = Stream.generate(Gap::new).limit(MAX_VALUES + 1).toArray(Gap[]::new);

  private int values;
  private boolean fits;
  private boolean complete;

  /** Where the last value ended, while an event is being learned. */
  private int learnedTo;

  private static final class Gap {
    long head;
    long headMask;
    long tail;
    long tailMask;
    int length;

    // The value that follows.
    boolean quoted;
    @Nullable EventField field;

    void learn(byte[] bytes, int from, int to) {
      length = to - from;
      headMask = ByteWords.first(-1, Math.min(length, Long.BYTES));
      tailMask = length > Long.BYTES ? ByteWords.first(-1, length - Long.BYTES) : 0;
      head = ByteWords.at(bytes, from);
      tail = ByteWords.at(bytes, from + Long.BYTES);
    }

    boolean isAt(byte[] bytes, int at) {
      long inHead = (ByteWords.at(bytes, at) ^ head) & headMask;
      return (inHead | ((ByteWords.at(bytes, at + Long.BYTES) ^ tail) & tailMask)) == 0;
    }
  }

  /** Fills the event and returns true if {@code [from, to)} differs only in its plain values. */
  boolean read(byte[] bytes, int from, int to, Event event) {
    if (!complete) {
      return false;
    }
    event.clear();
    int at = from;
    for (int i = 0; i < values; i++) {
      Gap gap = gaps[i];
      int start = at + gap.length;
      if (start >= to || !gap.isAt(bytes, at)) {
        return false;
      }
      at = PlainValues.end(bytes, start, to, gap.quoted);
      if (at == PlainValues.NO) {
        return false;
      }
      if (gap.field != null) {
        event.set(gap.field, start, at);
      }
    }
    return at + gaps[values].length == to && gaps[values].isAt(bytes, at);
  }

  /** Forgets the last event, to learn the one that starts here. */
  void start(int from) {
    values = 0;
    fits = true;
    complete = false;
    learnedTo = from;
  }

  /**
   * Learns the next value's place.
   *
   * @param field null for a key that is not an event's own
   */
  void value(byte[] bytes, int from, int to, boolean quoted, @Nullable EventField field) {
    fits &= values < MAX_VALUES && from - learnedTo <= MAX_GAP_BYTES;
    if (fits) {
      Gap gap = gaps[values++];
      gap.learn(bytes, learnedTo, from);
      gap.quoted = quoted;
      gap.field = field;
      learnedTo = to;
    }
  }

  /** Says that the event was plain to its end. */
  void finish(byte[] bytes, int to) {
    complete = fits && to - learnedTo <= MAX_GAP_BYTES;
    if (complete) {
      gaps[values].learn(bytes, learnedTo, to);
    }
  }
}
