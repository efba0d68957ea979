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
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The default output of {@code blkparse}, in the order of its lines. */
final class BlkparseFormat implements LineFormat {
  private static final int TIME = 3;
  private static final int ACTION = 5;
  private static final int FLAGS = 6;
  private static final int SECTOR = 7;
  private static final int PLUS = 8;
  private static final int SECTORS = 9;

  /** How the lines of the closing summary start. */
  private static final List<String> SUMMARY =
      List.of(
          "cpu",
          "total",
          "read",
          "write",
          "io unplugs",
          "pc ",
          "throughput",
          "events",
          "skips",
          "input file",
          "trace started",
          "=== ",
          "allocation wait",
          "dispatch wait",
          "completion wait");

  @Override
  public String name() {
    return "blkparse";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new Parser(options, sink);
  }

  private static final class Parser implements LineParser {
    private final Fields words = new Fields();
    private final Devices devices;
    private final RequestSink sink;
    private boolean namesProcesses;

    Parser(ParseOptions options, RequestSink sink) {
      this.sink = sink;
      devices = new Devices(options.stage(), sink);
    }

    @Override
    public void preview(List<Line> lines) {
      for (Line line : lines) {
        look(line);
      }
    }

    private void look(Line line) {
      try {
        Devices.Device device = split(line);
        BlockLayerStage stage = device == null ? null : stage();
        if (device != null && stage != null) {
          device.saw(stage);
        }
      } catch (BadInputException e) {
        // A bad line is ignored in the preview, and reported when it is parsed.
      }
    }

    @Override
    public LineKind parse(Line line) {
      Devices.Device device = split(line);
      if (device == null) {
        return summary(line);
      }
      long time = words.timeMicros(TIME, TimeScale.S);
      BlockLayerStage stage = stage();
      boolean ranged = words.count() > SECTORS && words.is(PLUS, "+");
      if (stage == null) {
        if (ranged && words.is(ACTION, "r")) {
          device.requeue(words.sizeBytes(SECTOR, "sector", Numbers.SECTOR));
        }
        return LineKind.IGNORED;
      }
      boolean closed = line.bytes()[line.end() - 1] == ']' || line.indexOf("]") >= 0;
      if (!closed && (namesProcesses || !ranged)) {
        throw new BadInputException(RejectReason.MISSING, "the event ends before its [process]");
      }
      if (!ranged
          && words.count() > SECTOR + 1
          && line.indexOf("(") < 0
          && !opensBracket(SECTOR)
          && !opensBracket(PLUS)) {
        throw new BadInputException(RejectReason.SYNTAX, "the event has no 'sector + sectors'");
      }
      namesProcesses |= closed;
      long length = ranged ? words.sizeBytes(SECTORS, "length", Numbers.SECTOR) : 0;
      Op op = Rwbs.op(words, FLAGS, length > 0);
      if (!device.counts(stage) || op == null) {
        return LineKind.IGNORED;
      }
      long offset = op == Op.FLUSH ? 0 : words.sizeBytes(SECTOR, "sector", Numbers.SECTOR);
      if (length > 0 && device.repeats(stage, offset)) {
        return LineKind.IGNORED;
      }
      sink.add(device.name(), time, op, offset, length);
      return LineKind.USED;
    }

    /** Splits an event and returns its device; null for a line that is no event. */
    private Devices.@Nullable Device split(Line line) {
      words.splitWords(line.bytes(), line.start(), line.end());
      Devices.Device device = devices.of(words, 0);
      if (device != null && words.count() <= FLAGS) {
        throw new BadInputException(
            RejectReason.MISSING, "the event ends before its action and flags");
      }
      return device;
    }

    private @Nullable BlockLayerStage stage() {
      // Actions are matched in any case. That confuses only m (a message) with M (a merge), and
      // neither is counted.
      if (words.end(ACTION) - words.start(ACTION) > 2
          || Numbers.isDigit(words.bytes()[words.start(ACTION)])) {
        throw BadInputException.value("action", words.text(ACTION), "is not one such as Q, D or C");
      }
      return words.is(ACTION, "q")
          ? BlockLayerStage.Q
          : words.is(ACTION, "d")
              ? BlockLayerStage.D
              : words.is(ACTION, "c") ? BlockLayerStage.C : null;
    }

    private boolean opensBracket(int word) {
      return words.bytes()[words.start(word)] == '[';
    }

    private static LineKind summary(Line line) {
      String text = line.text().strip().toLowerCase(Locale.ROOT);
      for (String start : SUMMARY) {
        if (text.startsWith(start)) {
          return LineKind.NOISE;
        }
      }
      // With -s, each program's summary is headed by its name and pid.
      if (text.endsWith(")") && text.matches(".{1,16} \\(\\d+(, \\.\\.\\.)?\\)")) {
        return LineKind.NOISE;
      }
      throw new BadInputException(
          RejectReason.SYNTAX, "not a blkparse event, which starts with major,minor");
    }
  }
}
