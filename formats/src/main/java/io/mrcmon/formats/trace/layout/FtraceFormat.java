package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.BlockLayerStage;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.TimeScale;

/** The kernel's {@code block_rq_issue} event, as ftrace, trace-cmd and perf script print it. */
final class FtraceFormat implements LineFormat {
  @Override
  public String name() {
    return "ftrace";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new Parser(sink);
  }

  private static final class Parser implements LineParser {
    /**
     * An event's time and name are within its first bytes; other events' text may be any length.
     */
    private static final int EVENT_BYTES = 512;

    private final Fields words = new Fields();
    private final Devices devices;
    private final RequestSink sink;
    private boolean sawRequest;

    Parser(RequestSink sink) {
      this.sink = sink;
      devices = new Devices(null, sink);
    }

    @Override
    public LineKind parse(Line line) {
      words.splitWords(
          line.bytes(), line.start(), Math.min(line.end(), line.start() + EVENT_BYTES));
      int time = 1;
      while (time < words.count() && !isTime(time)) {
        time++;
      }
      if (time + 1 >= words.count()) {
        return notAnEvent(line);
      }
      // perf script may print a sample's period before the event.
      int event = time + 2 < words.count() && words.plain(time + 1) >= 0 ? time + 2 : time + 1;
      boolean requeue =
          words.is(event, "block_rq_requeue:") || words.is(event, "block:block_rq_requeue:");
      if (!requeue
          && !words.is(event, "block_rq_issue:")
          && !words.is(event, "block:block_rq_issue:")) {
        return LineKind.IGNORED;
      }
      int plus = event + 4;
      while (plus < words.count() && !words.is(plus, "+")) {
        plus++;
      }
      Devices.Device device = plus + 2 < words.count() ? devices.of(words, event + 1) : null;
      if (device == null) {
        throw new BadInputException(
            RejectReason.MISSING,
            "the event is not 'major,minor RWBS ... sector + sectors [process]'");
      }
      long length = words.sizeBytes(plus + 1, "length", Numbers.SECTOR);
      Op op = Rwbs.op(words, event + 2, length > 0);
      if (op == null) {
        return LineKind.IGNORED;
      }
      long offset = op == Op.FLUSH ? 0 : words.sizeBytes(plus - 1, "sector", Numbers.SECTOR);
      if (requeue && length > 0) {
        device.requeue(offset);
      }
      if (requeue || (length > 0 && device.repeats(BlockLayerStage.D, offset))) {
        return LineKind.IGNORED;
      }
      long micros = TimeScale.S.parseMicros(words.bytes(), words.start(time), words.end(time) - 1);
      sink.add(device.name(), micros, op, offset, length);
      sawRequest = true;
      return LineKind.USED;
    }

    @Override
    public void finish() {
      if (!sawRequest) {
        sink.note("there is no block_rq_issue event; enable block:block_rq_issue when capturing");
      }
    }

    /** Seconds with a fraction, and a colon. */
    private boolean isTime(int word) {
      int colon = words.end(word) - 1;
      int point = words.start(word);
      while (point < colon && Numbers.isDigit(words.bytes()[point])) {
        point++;
      }
      return words.bytes()[colon] == ':'
          && point > words.start(word)
          && words.bytes()[point] == '.'
          && Numbers.plain(words.bytes(), point + 1, colon) >= 0;
    }

    private LineKind notAnEvent(Line line) {
      if (line.startsWith("CPU") && (line.indexOf("LOST") >= 0 || line.indexOf("DROPPED") >= 0)) {
        sink.note("the kernel lost events during the capture; give it a larger buffer");
        return LineKind.NOISE;
      }
      boolean stackFrame =
          line.startsWith("=> ")
              || (line.startsWith("\t")
                  && Numbers.hex(words.bytes(), words.start(0), words.end(0), 0) != 0);
      if (stackFrame || line.startsWith("cpus=") || line.startsWith("CPU ")) {
        return LineKind.NOISE;
      }
      throw new BadInputException(
          RejectReason.SYNTAX, "not a trace event, which has 'seconds: name:'");
    }
  }
}
