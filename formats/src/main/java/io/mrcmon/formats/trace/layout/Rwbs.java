package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import org.jspecify.annotations.Nullable;

/** Linux's flags for a request: F for a flush before it, its operation, then modifiers. */
final class Rwbs {
  private static final int MAX_LETTERS = 10;

  private Rwbs() {}

  static boolean isFlags(Fields fields, int field) {
    int start = fields.start(field);
    int end = fields.end(field);
    if (start == end || end - start > MAX_LETTERS) {
      return false;
    }
    int at = operation(fields, field);
    int op = letter(fields, at++);
    // A zoned device's operations are Z and a letter: append, reset, finish, open or close.
    boolean known =
        op == 'Z'
            ? at < end && "ARFOC".indexOf(letter(fields, at++)) >= 0
            : "RWDNF".indexOf(op) >= 0;
    while (known && at < end) {
      known = "FASMEBUZ".indexOf(letter(fields, at++)) >= 0;
    }
    return known;
  }

  /** The operation, or null if it neither moves blocks nor flushes. */
  static @Nullable Op op(Fields fields, int field, boolean hasData) {
    if (!isFlags(fields, field)) {
      throw BadInputException.value("op", fields.text(field), "is not RWBS flags such as R or WS");
    }
    int at = operation(fields, field);
    int op = letter(fields, at);
    if (!hasData || op == 'N' || op == 'F') {
      return letter(fields, fields.start(field)) == 'F' ? Op.FLUSH : null;
    }
    int next = at + 1 < fields.end(field) ? letter(fields, at + 1) : 0;
    return switch (op) {
      case 'R' -> Op.READ;
      // WZ zeroes a range without sending data, so a cache can only drop it.
      case 'W' -> next == 'Z' ? Op.DISCARD : Op.WRITE;
      case 'Z' -> next == 'A' ? Op.WRITE : next == 'R' ? Op.DISCARD : null;
      default -> Op.DISCARD;
    };
  }

  /** Whether these flags, which must be valid, are an append to a zone. */
  static boolean isZoneAppend(Fields fields, int field) {
    int at = operation(fields, field);
    return letter(fields, at) == 'Z' && letter(fields, at + 1) == 'A';
  }

  private static int operation(Fields fields, int field) {
    int start = fields.start(field);
    return start + 1 < fields.end(field) && letter(fields, start) == 'F' ? start + 1 : start;
  }

  private static int letter(Fields fields, int at) {
    int b = fields.bytes()[at];
    return b >= 'a' ? b - ('a' - 'A') : b;
  }
}
