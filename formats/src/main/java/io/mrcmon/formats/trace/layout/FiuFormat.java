package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Limits;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.TimeScale;

/** The FIU traces (Koller and Rangaswami, FAST 2010). A process's name may hold spaces. */
final class FiuFormat implements LineFormat {
  private static final int FIELDS = 9;

  @Override
  public String name() {
    return "fiu";
  }

  @Override
  public String fields() {
    return "time in ns, sector, length in sectors, op, major:minor (volume); unused: pid, process, checksum";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    Fields fields = new Fields();
    Devices devices = new Devices(null, sink);
    TimeScale scale = options.timeScaleOr(TimeScale.NS);
    return line -> {
      fields.split(line, FIELDS, Limits.FIELDS);
      int sector = Math.max(FIELDS, fields.filled()) - 6;
      long time = fields.timeMicros(0, scale);
      fields.whole(1, "pid");
      long offset = fields.sizeBytes(sector, "sector", Numbers.SECTOR);
      long length = fields.sizeBytes(sector + 1, "length", Numbers.SECTOR);
      Op op = fields.op(sector + 2);
      String volume =
          devices.of(fields.whole(sector + 3, "major"), fields.whole(sector + 4, "minor")).name();
      sink.add(volume, time, op, offset, length);
      return LineKind.USED;
    };
  }
}
