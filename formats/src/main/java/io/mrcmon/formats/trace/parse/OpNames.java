package io.mrcmon.formats.trace.parse;

import io.mrcmon.core.requests.Op;
import org.jspecify.annotations.Nullable;

/** The words for operations, in any letter case. */
public final class OpNames {
  private static final String[] OP_WORDS = {
    "read", "write", "r", "w", "discard", "trim", "unmap", "d", "flush", "sync", "f"
  };
  private static final Op[] OPS = {
    Op.READ,
    Op.WRITE,
    Op.READ,
    Op.WRITE,
    Op.DISCARD,
    Op.DISCARD,
    Op.DISCARD,
    Op.DISCARD,
    Op.FLUSH,
    Op.FLUSH,
    Op.FLUSH
  };

  private static final long READ = ByteWords.of("read");
  private static final long WRITE = ByteWords.of("write");

  private OpNames() {}

  public static Op op(byte[] bytes, int from, int to) {
    int length = to - from;
    long word = length == 4 || length == 5 ? ByteWords.first(ByteWords.at(bytes, from), length) : 0;
    if (word == (length == 4 ? READ : WRITE)) {
      return length == 4 ? Op.READ : Op.WRITE;
    }
    Op op = findOp(bytes, from, to);
    if (op != null) {
      return op;
    }
    throw from == to
        ? BadInputException.missing("op")
        : BadInputException.value(
            "op", Numbers.text(bytes, from, to), "is not read, write, discard or flush");
  }

  public static @Nullable Op findOp(byte[] bytes, int from, int to) {
    for (int i = 0; i < OP_WORDS.length; i++) {
      if (equal(bytes, from, to, OP_WORDS[i])) {
        return OPS[i];
      }
    }
    return null;
  }

  /** Whether the bytes are this word, in any letter case. */
  public static boolean equal(byte[] bytes, int from, int to, String lowerCase) {
    if (to - from != lowerCase.length()) {
      return false;
    }
    for (int i = 0; i < to - from; i++) {
      int b = bytes[from + i];
      if ((b >= 'A' && b <= 'Z' ? b | 0x20 : b) != lowerCase.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
