package io.mrcmon.formats.trace.layout;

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
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The kernel's block tracepoints and its blk tracer, as ftrace, trace-cmd and perf print them. */
final class FtraceFormat implements LineFormat {
  @Override
  public String name() {
    return "ftrace";
  }

  @Override
  public String fields() {
    return "time in s, event, major,minor (volume), RWBS flags (op), sector + sectors; unused: task, CPU, bytes, priority";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new Parser(options, sink);
  }

  private static final class Parser implements LineParser {
    /**
     * An event's time and name are within its first bytes; other events' text may be any length.
     */
    private static final int EVENT_BYTES = 512;

    /** ftrace's heading says how many events its ring still holds, and how many it was given. */
    private static final Pattern ENTRIES =
        Pattern.compile("entries-in-buffer/entries-written: (\\d{1,18})/(\\d{1,18})");

    private final Fields words = new Fields();
    private final BlockEventText events;
    private final Devices devices;
    private final RequestSink sink;
    private final boolean countsCompletions;
    private boolean sawRequest;

    // Where the last line that was split has its parts.
    private int time;
    private int device;
    private int flags;

    Parser(ParseOptions options, RequestSink sink) {
      this.sink = sink;
      // Most captures have only block_rq_issue, so asking for Q still falls back to D.
      devices = new Devices(options.stage() == BlockLayerStage.Q ? null : options.stage(), sink);
      countsCompletions = options.stage() == BlockLayerStage.C;
      events = new BlockEventText(words, sink);
    }

    @Override
    public void preview(List<Line> lines) {
      for (Line line : lines) {
        try {
          BlockAction action = split(line) ? action() : null;
          if (action != null && action != BlockAction.COMPLETE) {
            device().saw(action);
          }
        } catch (BadInputException e) {
          // A bad line is ignored in the preview, and reported when it is parsed.
        }
      }
    }

    @Override
    public LineKind parse(Line line) {
      if (!split(line)) {
        return isStackFrame(line)
            ? LineKind.NOISE
            : TracerNotices.FTRACE.skip(line, sink, notAnEvent());
      }
      BlockAction action = action();
      if (action == null) {
        return words.startsWith(time + 1, "perf_record_lost")
            ? TracerNotices.FTRACE.skip(line, sink, notAnEvent())
            : LineKind.IGNORED;
      }
      Devices.Device disk = device();
      if (action == BlockAction.COMPLETE && !countsCompletions && !disk.hasStage()) {
        return LineKind.IGNORED;
      }
      if (!hasProcess()) {
        throw malformed();
      }
      long micros = TimeScale.S.parseMicros(words.bytes(), words.start(time), words.end(time) - 1);
      boolean tracepoint = device > time + 1;
      LineKind kind = events.add(line, disk, action, flags, micros, tracepoint);
      sawRequest |= kind == LineKind.USED;
      return kind;
    }

    /**
     * A task's name comes first, and is right-aligned. Where perf does not indent it, the name at
     * the event's end tells it from an event that was commented out.
     */
    @Override
    public boolean isRecord(Line comment) {
      return (comment.isIndented() || comment.indexOf("[#") >= 0) && split(comment);
    }

    @Override
    public boolean takesAsHeader(Line comment) {
      Matcher entries = ENTRIES.matcher(comment.text());
      long lost =
          entries.find() ? Long.parseLong(entries.group(2)) - Long.parseLong(entries.group(1)) : 0;
      if (lost > 0) {
        sink.lost(lost);
      }
      return false;
    }

    @Override
    public void finish() {
      if (!sawRequest) {
        sink.note("there is no block_bio_queue or block_rq_issue event; enable one when capturing");
      }
    }

    /** Returns whether the line is an event. */
    private boolean split(Line line) {
      words.splitWords(
          line.bytes(), line.start(), Math.min(line.end(), line.start() + EVENT_BYTES));
      time = 1;
      while (time < words.count() && !isTime(time)) {
        time++;
      }
      return time + 1 < words.count();
    }

    /** The event's action, or null if it does not bear on counting. */
    private @Nullable BlockAction action() {
      // The blk tracer prints the device first, and no event's name.
      if (words.startsWithDigit(time + 1) && devices.of(words, time + 1) != null) {
        device = time + 1;
        flags = BlockEventText.actionAt(words, time + 2) + 1;
        return BlockAction.ofLetter(words, flags - 1);
      }
      // perf script may print a sample's period before the event.
      int event = time + 2 < words.count() && words.plain(time + 1) >= 0 ? time + 2 : time + 1;
      device = event + 1;
      flags = event + 2;
      return BlockAction.ofTracepoint(words, event);
    }

    private Devices.Device device() {
      Devices.Device found = flags + 1 < words.count() ? devices.of(words, device) : null;
      if (found == null) {
        throw malformed();
      }
      return found;
    }

    private boolean hasProcess() {
      for (int word = words.count() - 1; word > flags; word--) {
        if (words.bytes()[words.start(word)] == '[') {
          return true;
        }
      }
      return false;
    }

    /** Seconds with a fraction, and a colon. */
    private boolean isTime(int word) {
      int colon = words.end(word) - 1;
      if (words.bytes()[colon] != ':') {
        return false;
      }
      int point = words.endOfDigits(word);
      return point > words.start(word)
          && words.bytes()[point] == '.'
          && Numbers.plain(words.bytes(), point + 1, colon) >= 0;
    }

    /** perf prints a frame as an address, then perhaps a symbol and its file in parentheses. */
    private boolean isStackFrame(Line line) {
      int start = words.count() == 0 ? 0 : words.start(0);
      int end = words.count() == 0 ? 0 : words.end(0);
      boolean address =
          Numbers.hex(words.bytes(), start, end, 0) == Numbers.hex(words.bytes(), start, end, 1);
      return address && (line.startsWith("\t") || line.bytes()[line.end() - 1] == ')');
    }

    private static BadInputException notAnEvent() {
      return new BadInputException(
          RejectReason.SYNTAX, "not a trace event, which has 'seconds: name:'");
    }

    private static BadInputException malformed() {
      return new BadInputException(
          RejectReason.MISSING,
          "the event is not 'major,minor RWBS ... sector + sectors [process]'");
    }
  }
}
