package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.json.EventParser;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RequestSink;

/** The events of the input topic, one a line. */
final class JsonLinesFormat implements LineFormat {
  @Override
  public String name() {
    return "jsonl";
  }

  @Override
  public String fields() {
    return "volume, time_us, op, offset and length in bytes, pc, file; any others are unused";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return EventParser.ofFile(sink);
  }
}
