package io.mrcmon.formats.trace.json;

import io.mrcmon.formats.trace.parse.ByteWords;

/** Finds the end of a value that needs no decoding: a plain number, or a string with no escapes. */
final class PlainValues {
  static final int NO = -1;

  private PlainValues() {}

  /**
   * The end of the value that starts at {@code from}, or {@link #NO}.
   *
   * @param quoted whether a quote came before it; its closing quote is then at the result
   */
  static int end(byte[] bytes, int from, int to, boolean quoted) {
    return quoted ? endOfString(bytes, from, to) : endOfNumber(bytes, from, to);
  }

  private static int endOfString(byte[] bytes, int from, int to) {
    int at = ByteWords.endOfText(bytes, from, to);
    // The general reader strips padded values.
    return at < to && bytes[at] == '"' && bytes[from] != ' ' && bytes[at - 1] != ' ' ? at : NO;
  }

  private static int endOfNumber(byte[] bytes, int from, int to) {
    int at = ByteWords.endOfDigits(bytes, from, to);
    if (at == from || (bytes[from] == '0' && at - from > 1)) {
      return NO;
    }
    if (at == to || bytes[at] != '.') {
      return at;
    }
    int end = ByteWords.endOfDigits(bytes, at + 1, to);
    return end == at + 1 ? NO : end;
  }
}
