package io.mrcmon.formats.trace;

import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.TraceFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How traces are read.
 *
 * @param format null to detect each trace's layout
 * @param renames new volume names by old. The key {@code *} matches every other volume, and a
 *     {@code *} in its value stands for the old name.
 * @param inOrder whether batches must keep the order of requests across volumes, and so be small
 */
public record TraceOptions(
    @Nullable TraceFormat format,
    ParseOptions parsing,
    boolean skipBad,
    Map<String, String> renames,
    int maxVolumes,
    boolean inOrder) {

  public static final TraceOptions DEFAULTS =
      new TraceOptions(null, ParseOptions.DEFAULTS, false, Map.of(), Integer.MAX_VALUE, false);

  public TraceOptions keepingOrder() {
    return new TraceOptions(format, parsing, skipBad, renames, maxVolumes, true);
  }
}
