package io.mrcmon.formats.trace.parse;

import java.util.Locale;

/** Why input was refused: few and fixed, so that they can label a metric. */
public enum RejectReason {
  /** Not a record of the expected layout. */
  SYNTAX,
  /** A field that is needed is absent. */
  MISSING,
  /** A field holds something that it cannot. */
  VALUE,
  /** Past one of the {@link Limits}. */
  LIMIT,
  /** A version of a format that this release does not read. */
  VERSION;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
