package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.TimeScale;
import org.jspecify.annotations.Nullable;

/**
 * One column of a table of text.
 *
 * @param unitBytes for an offset or a length, the bytes that one stands for
 * @param scale for a time, its unit; null if it must be told from the values
 * @param otherScale for a time, the unit in a variant of the layout: a coarser one that shows by
 *     its fractions, or a finer one that shows by its size
 */
record TableColumn(
    String name,
    Role role,
    long unitBytes,
    @Nullable TimeScale scale,
    @Nullable TimeScale otherScale,
    OpCoding coding) {

  /** What a column holds. Several volume or file columns make one name, joined by underscores. */
  enum Role {
    TIME,
    OFFSET,
    LENGTH,
    ID,
    OP,
    VOLUME,
    PC,
    FILE,
    UNUSED
  }

  TableColumn(String name, Role role, long unitBytes, @Nullable TimeScale scale, OpCoding coding) {
    this(name, role, unitBytes, scale, null, coding);
  }

  TableColumn named(String header) {
    return new TableColumn(header, role, unitBytes, scale, otherScale, coding);
  }

  TableColumn orIn(TimeScale other) {
    return new TableColumn(name, role, unitBytes, scale, other, coding);
  }

  static TableColumn of(String name, Role role) {
    return new TableColumn(name, role, 1, null, OpCoding.WORDS);
  }

  static TableColumn time(String name, @Nullable TimeScale scale) {
    return new TableColumn(name, Role.TIME, 1, scale, OpCoding.WORDS);
  }

  static TableColumn offset(String name, long unitBytes) {
    return new TableColumn(name, Role.OFFSET, unitBytes, null, OpCoding.WORDS);
  }

  static TableColumn length(String name, long unitBytes) {
    return new TableColumn(name, Role.LENGTH, unitBytes, null, OpCoding.WORDS);
  }

  static TableColumn op(String name, OpCoding coding) {
    return new TableColumn(name, Role.OP, 1, null, coding);
  }

  static TableColumn volume(String name) {
    return of(name, Role.VOLUME);
  }

  static TableColumn unused(String name) {
    return of(name, Role.UNUSED);
  }

  /**
   * A header reduced to its letters and digits, in lower case, so that its spellings compare equal.
   */
  static String letters(String header) {
    StringBuilder letters = new StringBuilder();
    for (int i = 0; i < header.length(); i++) {
      char c = header.charAt(i);
      if (Character.isLetterOrDigit(c)) {
        letters.append(c == '\u00b5' || c == '\u03bc' ? 'u' : Character.toLowerCase(c));
      }
    }
    return letters.toString();
  }
}
