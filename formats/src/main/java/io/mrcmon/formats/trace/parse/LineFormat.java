package io.mrcmon.formats.trace.parse;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A layout of text lines. It is detected by trying its parser on the first lines. */
public non-sealed interface LineFormat extends TraceFormat {
  /** A parser for one input. */
  LineParser open(ParseOptions options, RequestSink sink);

  /**
   * Why the first lines may mean something else than this layout says, with the flag that settles
   * it; else null. It is an error if the layout was detected, and a warning if it was named.
   */
  default @Nullable String doubt(List<Line> lines, ParseOptions options) {
    return null;
  }
}
