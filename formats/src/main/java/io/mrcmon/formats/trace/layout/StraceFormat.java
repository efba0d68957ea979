package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.strace.StraceParser;

/** The output of {@code strace -f -k -y}: the one layout that has program counters. */
final class StraceFormat implements LineFormat {
  @Override
  public String name() {
    return "strace";
  }

  @Override
  public String fields() {
    return "the file, offset and bytes of each read and write, its time and its stack";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new StraceParser(sink);
  }
}
