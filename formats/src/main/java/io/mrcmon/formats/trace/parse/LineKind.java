package io.mrcmon.formats.trace.parse;

/** What a line turned out to be. */
public enum LineKind {
  /** A record that was read. */
  USED,
  /** A well-formed record of this layout that is no request, such as another stage of an I/O. */
  IGNORED,
  /** The layout's own header, which settles detection. */
  HEADER,
  /** Harmless, and no evidence of the layout: a marker or a summary. */
  NOISE
}
