package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.DayClock;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Limits;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.Names;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.TimeScale;

/**
 * The output of {@code biosnoop}, from bcc or libbpf-tools: time, command, pid, disk, flags,
 * sector, bytes, and then up to three fields that are unused. The command may hold spaces, and it
 * and the disk may be blank, so a row is read outwards from its flags.
 */
final class BiosnoopFormat implements LineFormat {
  /** bcc pads the bytes to this width, and prints no space after them. */
  private static final int BYTES_WIDTH = 7;

  /** It pads a latency to that width too, which leaves this many digits before the point. */
  private static final int LATENCY_DIGITS = 4;

  @Override
  public String name() {
    return "biosnoop";
  }

  @Override
  public String fields() {
    return "time, disk (volume), op, sector, length in bytes; unused: command, pid, pattern, latencies";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new Parser(options, sink);
  }

  private static final class Parser implements LineParser {
    private final Fields fields = new Fields();
    private final Names disks = Names.ofVolumes();
    private final DayClock clock = new DayClock();
    private final TimeScale scale;
    private final RequestSink sink;
    private boolean lacksSectors;

    Parser(ParseOptions options, RequestSink sink) {
      this.sink = sink;
      scale = options.timeScaleOr(TimeScale.S);
    }

    @Override
    public LineKind parse(Line line) {
      try {
        fields.split(line, 5, Limits.FIELDS);
        return isHeader() ? LineKind.HEADER : readRow();
      } catch (BadInputException e) {
        return TracerNotices.BIOSNOOP.skip(line, sink, e);
      }
    }

    private boolean isHeader() {
      if (!fields.startsWith(0, "time")) {
        return false;
      }
      lacksSectors = fields.is(1, "disk") && fields.is(2, "comm") && fields.is(4, "lat(ms)");
      return lacksSectors
          || (fields.count() > 5
              && fields.is(1, "comm")
              && fields.is(3, "disk")
              && fields.is(5, "sector"));
    }

    private LineKind readRow() {
      if (lacksSectors) {
        throw BadInputException.ofLayout(
            RejectReason.MISSING,
            "bpftrace's biosnoop prints no sectors; capture with bcc's or libbpf's");
      }
      int flags = findFlags();
      long time =
          DayClock.isTimeOfDay(fields, 0) ? clock.micros(fields, 0) : fields.timeMicros(0, scale);
      long length = length(flags + 2);
      Op op = Rwbs.op(fields, flags, length > 0);
      int disk = flags - 1;
      boolean named = !fields.isEmpty(disk) && fields.plain(disk) < 0;
      if (op == null || !named || (op != Op.FLUSH && isCommand(flags, length))) {
        return LineKind.IGNORED;
      }
      long offset = op == Op.FLUSH ? 0 : fields.sizeBytes(flags + 1, "sector", Numbers.SECTOR);
      String name = disks.get(fields.bytes(), fields.start(disk), fields.end(disk)).text();
      sink.add(name, time, op, offset, length);
      return LineKind.USED;
    }

    /** The flags follow a pid and perhaps a disk, and come before two numbers. */
    private int findFlags() {
      for (int flags = 2; flags + 2 < fields.count(); flags++) {
        if (Rwbs.isFlags(fields, flags)
            && (fields.plain(flags - 1) >= 0 || (flags > 2 && fields.plain(flags - 2) >= 0))
            && isNumber(flags + 1)
            && isNumber(flags + 2)
            && (fields.plain(flags - 1) < 0 || isBlankDisk(flags))) {
          return flags;
        }
      }
      throw new BadInputException(
          RejectReason.MISSING, "the line is not 'time command pid disk op sector bytes latency'");
    }

    /** Without a disk a row is much like other tables' rows, but for the latency's fraction. */
    private boolean isBlankDisk(int flags) {
      int last = fields.filled() - 1;
      return last > flags + 2
          && (fields.endOfDigits(flags + 1) == fields.end(flags + 1) || fields.is(flags + 1, "-1"))
          && fields.plain(last) < 0
          && fields.plain(0) < 0
          && isNumber(last);
    }

    private boolean isNumber(int field) {
      return fields.startsWithDigit(field) || fields.startsWith(field, "-");
    }

    /** Whether the row is a command to the drive, such as a poll, which is printed as a read. */
    private boolean isCommand(int flags, long length) {
      int disk = flags - 1;
      boolean unknown =
          fields.is(disk, "<unknown>") || fields.is(disk, "unknown") || fields.is(disk, "?");
      return length % Numbers.SECTOR != 0
          || fields.is(flags + 1, "-1")
          || fields.is(flags + 1, "18446744073709551615")
          || (unknown && fields.plain(flags + 1) == 0);
    }

    private long length(int field) {
      int start = fields.start(field);
      int digits = fields.endOfDigits(field);
      boolean touches = digits - start >= BYTES_WIDTH && digits < fields.end(field);
      if (touches
          && fields.bytes()[digits] == '.'
          && digits - start >= BYTES_WIDTH + LATENCY_DIGITS) {
        return lengthBeforeLatency(field, digits);
      }
      if (field + 1 >= fields.filled()) {
        throw BadInputException.missing("the latency");
      }
      if (touches && digits + 1 == fields.end(field)) {
        return Numbers.whole("length", fields.bytes(), start, digits);
      }
      // libbpf's prints the length as a signed int, and a discard can be 2 GiB or more.
      long negated =
          fields.startsWith(field, "-")
              ? Numbers.plain(fields.bytes(), start + 1, fields.end(field))
              : -1;
      return negated > 0 && negated <= 1L << 31
          ? (1L << 32) - negated
          : fields.whole(field, "length");
    }

    /** Parts a length from the latency that touches it, by the length's being whole sectors. */
    private long lengthBeforeLatency(int field, int point) {
      int start = fields.start(field);
      long found = 0;
      int ways = 0;
      for (int end = start + BYTES_WIDTH; end <= point - LATENCY_DIGITS; end++) {
        long length = Numbers.plain(fields.bytes(), start, end);
        if (length % Numbers.SECTOR == 0 && fields.bytes()[end] != '0') {
          found = length;
          ways++;
        }
      }
      if (ways != 1) {
        throw BadInputException.value(
            "length", fields.text(field), "cannot be told from the latency that touches it");
      }
      return found;
    }
  }
}
