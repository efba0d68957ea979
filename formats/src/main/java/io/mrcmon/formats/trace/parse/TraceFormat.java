package io.mrcmon.formats.trace.parse;

/** A layout of trace files. */
public sealed interface TraceFormat permits LineFormat, BinaryFormat {
  /** What {@code --format} calls it. */
  String name();

  /** Tells the user what is read, in which units. Empty if the parser notes that itself. */
  default String fields() {
    return "";
  }
}
