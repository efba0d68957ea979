package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import org.jspecify.annotations.Nullable;

/** Linux's flags for a request: F for a flush before it, its operation, then modifiers. */
final class Rwbs {
  private static final int MAX_LETTERS = 8;

  private Rwbs() {}

  static boolean isFlags(Fields fields, int field) {
    int start = fields.start(field);
    int end = fields.end(field);
    if (start == end || end - start > MAX_LETTERS) {
      return false;
    }
    int op = start + 1 < end && letter(fields, start) == 'F' ? start + 1 : start;
    for (int at = op; at < end; at++) {
      if ((at == op ? "RWDNF" : "FASMEBU").indexOf(letter(fields, at)) < 0) {
        return false;
      }
    }
    return true;
  }

  /** The operation, or null if it neither moves blocks nor flushes. */
  static @Nullable Op op(Fields fields, int field, boolean hasData) {
    if (!isFlags(fields, field)) {
      throw BadInputException.value("op", fields.text(field), "is not RWBS flags such as R or WS");
    }
    int start = fields.start(field);
    boolean flushes = letter(fields, start) == 'F';
    int op = letter(fields, flushes && start + 1 < fields.end(field) ? start + 1 : start);
    if (!hasData || op == 'N' || op == 'F') {
      return flushes ? Op.FLUSH : null;
    }
    return op == 'R' ? Op.READ : op == 'W' ? Op.WRITE : Op.DISCARD;
  }

  private static int letter(Fields fields, int at) {
    return Character.toUpperCase(fields.bytes()[at] & 0xFF);
  }
}
