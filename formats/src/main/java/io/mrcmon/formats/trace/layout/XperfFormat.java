package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Limits;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.Names;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.OpNames;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.TimeScale;

/**
 * The dump of a Windows trace that {@code xperf -i} writes, as Microsoft published its server
 * traces. Each line is an event's name and its fields. Those of a read or write are time, process,
 * thread, perhaps CPU, then IrpPtr, ByteOffset, IOSize, ElapsedTime, DiskNum and more.
 */
final class XperfFormat implements LineFormat {
  @Override
  public String name() {
    return "xperf";
  }

  @Override
  public String fields() {
    return "event (op), TimeStamp (time in us), ByteOffset and IOSize in bytes, DiskNum (volume); unused: process, latencies, FileName";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new Parser(options, sink);
  }

  private static final class Parser implements LineParser {
    private final Fields fields = new Fields();

    private final Names disks = Names.ofVolumes();
    private final TimeScale scale;
    private final RequestSink sink;

    Parser(ParseOptions options, RequestSink sink) {
      this.sink = sink;
      scale = options.timeScaleOr(TimeScale.US);
    }

    @Override
    public LineKind parse(Line line) {
      if (isEvent(line, "beginheader")) {
        return LineKind.HEADER;
      }
      Op op =
          isEvent(line, "diskread")
              ? Op.READ
              : isEvent(line, "diskwrite")
                  ? Op.WRITE
                  : isEvent(line, "diskflush") ? Op.FLUSH : null;
      if (op == null) {
        if (!Character.isLetter(line.bytes()[nameStart(line)])) {
          throw new BadInputException(
              RejectReason.SYNTAX, "not an xperf event, which starts with its name");
        }
        return LineKind.NOISE;
      }
      fields.split(line, 8, Limits.FIELDS);
      return fields.is(1, "timestamp") ? LineKind.HEADER : add(op);
    }

    private LineKind add(Op op) {
      // The process's name may hold commas, so the fields are found from the first address.
      int irp = 4;
      while (irp < fields.count() && !fields.startsWith(irp, "0x")) {
        irp++;
      }
      int disk = irp + (op == Op.FLUSH ? 2 : 4);
      // A flush has blanks where the others have their range.
      while (op == Op.FLUSH
          && disk < fields.count()
          && (fields.isEmpty(disk - 1) || fields.isEmpty(disk))) {
        disk++;
      }
      if (disk + 1 >= fields.count()) {
        throw new BadInputException(
            RejectReason.MISSING, "the event ends before its DiskNum and IrpFlags");
      }
      fields.whole(disk, "DiskNum");
      sink.add(
          disks.get(fields.bytes(), fields.start(disk), fields.end(disk)).text(),
          fields.timeMicros(1, scale),
          op,
          op == Op.FLUSH ? 0 : number(irp + 1, "offset"),
          op == Op.FLUSH ? 0 : number(irp + 2, "length"));
      return LineKind.USED;
    }

    private long number(int field, String name) {
      long hex =
          fields.startsWith(field, "0x")
              ? Numbers.hex(fields.bytes(), fields.start(field) + 2, fields.end(field), -1)
              : -1;
      return hex >= 0 ? hex : fields.whole(field, name);
    }

    /** Other events are never split into fields, since their text may be anything. */
    private static boolean isEvent(Line line, String name) {
      int from = nameStart(line);
      int to = from + name.length();
      return to <= line.end()
          && OpNames.equal(line.bytes(), from, to, name)
          && (to == line.end() || !Character.isLetter(line.bytes()[to]));
    }

    private static int nameStart(Line line) {
      int at = line.start();
      while (at + 1 < line.end() && " \t\"".indexOf(line.bytes()[at]) >= 0) {
        at++;
      }
      return at;
    }
  }
}
