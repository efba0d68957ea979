package io.mrcmon.formats.trace;

import io.mrcmon.formats.trace.parse.ByteSource;
import io.mrcmon.formats.trace.parse.Limits;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineFilter;
import io.mrcmon.formats.trace.parse.LineScanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A copy of the first whole lines of a text, for detection and for a parser's preview. */
final class TextSample {
  private static final int MAX_LINES = 1000;

  private final byte[] bytes;
  private final List<Line> lines = new ArrayList<>();
  private int length;

  TextSample(ByteSource source) throws IOException {
    bytes = Arrays.copyOfRange(source.bytes(), source.position(), source.limit());
    ByteSource copy = ByteSource.of(bytes, bytes.length);
    LineScanner scanner = new LineScanner(copy);
    while (lines.size() < MAX_LINES && scanner.next() && (scanner.terminated() || source.ended())) {
      Line line = scanner.line();
      length = copy.position();
      if (LineFilter.hasContent(line)) {
        lines.add(new Line().set(bytes, line.start(), line.end()));
      }
    }
  }

  /** The lines that are neither blank nor comments. */
  List<Line> lines() {
    return lines;
  }

  boolean isFull() {
    return lines.size() == MAX_LINES || bytes.length > 2 * Limits.LINE_BYTES || hasEndlessLine();
  }

  /** Whether even the first line with content did not end within the limit. */
  boolean hasEndlessLine() {
    return lines.isEmpty()
        ? bytes.length - length > Limits.LINE_BYTES
        : lines.get(0).end() - lines.get(0).start() > Limits.LINE_BYTES;
  }

  LineScanner scan() {
    return new LineScanner(ByteSource.of(bytes, length));
  }
}
