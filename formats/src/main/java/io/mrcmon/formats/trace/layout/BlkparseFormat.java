package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.TimeScale;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The default output of {@code blkparse}, in the order of its lines. The blk tracer's classic
 * output is the same, without the sequence number.
 */
final class BlkparseFormat implements LineFormat {
  @Override
  public String name() {
    return "blkparse";
  }

  @Override
  public String fields() {
    return "major,minor (volume), time in s, action, RWBS flags (op), sector + sectors; unused: CPU, sequence, process";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new Parser(options, sink);
  }

  /** The index of an event's time. */
  private static int timeAt(Fields words) {
    return words.count() > 2 && words.endOfDigits(2) < words.end(2) ? 2 : 3;
  }

  private static final class Parser implements LineParser {
    private final Fields words = new Fields();
    private final BlockEventText events;
    private final Devices devices;
    private final RequestSink sink;

    Parser(ParseOptions options, RequestSink sink) {
      this.sink = sink;
      devices = new Devices(options.stage(), sink);
      events = new BlockEventText(words, sink);
    }

    @Override
    public void preview(List<Line> lines) {
      for (Line line : lines) {
        try {
          Devices.Device device = split(line);
          BlockAction action =
              device == null
                  ? null
                  : BlockAction.ofLetter(words, BlockEventText.actionAt(words, timeAt(words) + 2));
          if (device != null && action != null) {
            device.saw(action);
          }
        } catch (BadInputException e) {
          // A bad line is ignored in the preview, and reported when it is parsed.
        }
      }
    }

    @Override
    public LineKind parse(Line line) {
      Devices.Device device = split(line);
      if (device == null) {
        return TracerNotices.BLKPARSE.skip(
            line,
            sink,
            new BadInputException(
                RejectReason.SYNTAX, "not a blkparse event, which starts with major,minor"));
      }
      int time = timeAt(words);
      int letter = BlockEventText.actionAt(words, time + 2);
      BlockAction action = BlockAction.ofLetter(words, letter);
      if (action == null) {
        if (!words.startsWithDigit(time)) {
          throw BadInputException.value("time", words.text(time), "is not a number");
        }
        return LineKind.IGNORED;
      }
      return events.add(
          line, device, action, letter + 1, words.timeMicros(time, TimeScale.S), false);
    }

    /** Splits an event and returns its device; null for a line that is no event. */
    private Devices.@Nullable Device split(Line line) {
      words.splitWords(line.bytes(), line.start(), line.end());
      return devices.of(words, 0);
    }
  }
}
