package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.Names;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.TimeScale;

/** What {@code fio --write_iolog} writes, in version 2 or 3. Each file is a volume. */
final class FioFormat implements LineFormat {
  @Override
  public String name() {
    return "fio";
  }

  @Override
  public String fields() {
    return "time in us (version 3), file (volume), op, offset and length in bytes";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new Parser(options, sink);
  }

  private static final class Parser implements LineParser {
    private final Fields words = new Fields();
    private final Names files = Names.ofVolumes();
    private final ParseOptions options;
    private final RequestSink sink;
    private long version;

    Parser(ParseOptions options, RequestSink sink) {
      this.options = options;
      this.sink = sink;
    }

    @Override
    public LineKind parse(Line line) {
      words.splitWords(line.bytes(), line.start(), line.end());
      int last = words.count() - 1;
      if (last == 3 && words.is(0, "fio") && words.is(1, "version") && words.is(3, "iolog")) {
        version = words.whole(2, "version");
        return LineKind.HEADER;
      }
      if (version != 0 && version != 2 && version != 3) {
        throw new BadInputException(
            RejectReason.VERSION, "iolog version " + version + " is not 2 or 3");
      }
      if (last > 0
          && (words.is(last, "add")
              || words.is(last, "open")
              || words.is(last, "close")
              || words.is(last, "unlink"))) {
        return LineKind.IGNORED;
      }
      // The file's name may hold spaces, so it is whatever lies between the time and the action.
      int file = version == 3 || (version == 0 && last > 3 && words.plain(0) >= 0) ? 1 : 0;
      int action = last - 2;
      if (action <= file || (options.detecting() && version == 0 && line.indexOf("/") < 0)) {
        throw new BadInputException(
            RejectReason.MISSING, "the line is not '[time] file action offset length'");
      }
      if (words.is(action, "wait")) {
        return LineKind.IGNORED;
      }
      boolean flush =
          words.is(action, "datasync")
              || words.is(action, "sync_file_range")
              || words.is(action, "syncfs");
      Op op = flush ? Op.FLUSH : words.op(action);
      long time =
          file == 0 ? RequestBatch.NO_TIME : words.timeMicros(0, options.timeScaleOr(TimeScale.US));
      String volume = files.get(words.bytes(), words.start(file), words.end(action - 1)).text();
      // A flush has no range, and fio prints whatever its fields last held.
      long offset = op == Op.FLUSH ? 0 : words.whole(action + 1, "offset");
      sink.add(volume, time, op, offset, op == Op.FLUSH ? 0 : words.whole(last, "length"));
      return LineKind.USED;
    }
  }
}
