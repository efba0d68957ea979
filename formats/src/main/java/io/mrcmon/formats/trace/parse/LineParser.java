package io.mrcmon.formats.trace.parse;

import java.util.List;

/** Reads the lines of one input, in order. Blank lines and comments never reach {@link #parse}. */
public interface LineParser {
  /**
   * Reads one line.
   *
   * @throws BadInputException if it is no good line of this layout; it must then add nothing
   */
  LineKind parse(Line line);

  /** Shows the first lines of a file before any is parsed. A topic has no preview. */
  default void preview(List<Line> lines) {}

  /** Offers a comment before the first record, without its mark. True if it is the header. */
  default boolean takesAsHeader(Line comment) {
    return false;
  }

  /** Whether a line that starts like a comment is a record, as a task's name can make it. */
  default boolean isRecord(Line comment) {
    return false;
  }

  /** The input has ended. */
  default void finish() {}
}
