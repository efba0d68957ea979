package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Limits;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.Names;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.TimeScale;

/** The output of bcc's {@code biosnoop}. A command's name may hold spaces. */
final class BiosnoopFormat implements LineFormat {
  private static final int FIELDS = 8;

  @Override
  public String name() {
    return "biosnoop";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    Fields fields = new Fields();
    Names disks = Names.ofVolumes();
    TimeScale scale = options.timeScaleOr(TimeScale.S);
    return line -> {
      fields.split(line, FIELDS, Limits.FIELDS);
      if (fields.is(1, "comm") && fields.is(3, "disk") && fields.is(5, "sector")) {
        return LineKind.HEADER;
      }
      // From the right: latency, the queue time if asked for, bytes and sector.
      int last = Math.max(FIELDS, fields.filled()) - 1;
      int type =
          last > FIELDS - 1 && Rwbs.isFlags(fields, last - 4) && fields.plain(last - 3) >= 0
              ? last - 4
              : last - 3;
      long time = fields.timeMicros(0, scale);
      fields.whole(type - 2, "pid");
      long length = fields.whole(type + 2, "length");
      Op op = Rwbs.op(fields, type, length > 0);
      if (options.detecting() && fields.plain(type - 1) >= 0) {
        throw BadInputException.value("disk", fields.text(type - 1), "is not a name");
      }
      if (op == null) {
        return LineKind.IGNORED;
      }
      long offset = op == Op.FLUSH ? 0 : fields.sizeBytes(type + 1, "sector", Numbers.SECTOR);
      String disk = disks.get(fields.bytes(), fields.start(type - 1), fields.end(type - 1)).text();
      sink.add(disk, time, op, offset, length);
      return LineKind.USED;
    };
  }
}
