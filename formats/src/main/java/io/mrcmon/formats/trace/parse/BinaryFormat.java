package io.mrcmon.formats.trace.parse;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A layout of binary records. */
public non-sealed interface BinaryFormat extends TraceFormat {
  /** What shows that an input has a layout. Of the layouts that fit, the best evidence wins. */
  enum Evidence {
    /** A magic number or a version. */
    SIGNATURE,
    /** Values that are like those of real traces. */
    VALUES,
    /** The same, for a layout so rare that any other which fits is likelier. */
    LAST_RESORT
  }

  default Evidence evidence() {
    return Evidence.VALUES;
  }

  /** Whether the first bytes of an input, little-endian from position 0, look like this layout. */
  boolean fits(ByteBuffer sample);

  /** Reads one trace to its end. It has one part unless {@link #traceOf} grouped several. */
  void read(List<ByteSource> parts, ParseOptions options, RequestSink sink, RecordCounts counts)
      throws IOException;

  /** For a layout that spreads a trace over files: what this file's name shares with the others. */
  default @Nullable String traceOf(String fileName) {
    return null;
  }
}
