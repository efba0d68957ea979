package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.TimeScale;
import java.util.List;

/** DiskSim's ASCII layout, which SSD simulators such as MQSim use too. */
final class DisksimFormat extends TableFormat {
  @Override
  public String name() {
    return "disksim";
  }

  @Override
  List<TableColumn> columns() {
    return List.of(
        TableColumn.time("time", TimeScale.NS),
        TableColumn.volume("devno"),
        TableColumn.offset("blkno", Numbers.SECTOR),
        TableColumn.length("bcount", Numbers.SECTOR),
        TableColumn.op("flags", OpCoding.ONE_READS));
  }

  @Override
  boolean isTypical(Fields row) {
    return row.whole(1, "device") < 1_000_000 && row.whole(3, "length") > 0;
  }

  /** DiskSim's own times are milliseconds with a fraction; MQSim's are whole nanoseconds. */
  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    LineParser nanos = super.open(options, sink);
    if (options.timeScale() != null) {
      return nanos;
    }
    LineParser millis = super.open(options.withTimeScale(TimeScale.MS), sink);
    return new LineParser() {
      private boolean fractions;

      @Override
      public void preview(List<Line> lines) {
        for (Line line : lines) {
          fractions |= startsWithFraction(line);
        }
        sink.note("the times are taken as --time-unit " + (fractions ? "ms" : "ns"));
      }

      @Override
      public LineKind parse(Line line) {
        fractions |= startsWithFraction(line);
        return (fractions ? millis : nanos).parse(line);
      }
    };
  }

  private static boolean startsWithFraction(Line line) {
    int at = line.bytes()[line.start()] == '"' ? line.start() + 1 : line.start();
    int first = at;
    while (at < line.end() && Numbers.isDigit(line.bytes()[at])) {
      at++;
    }
    return at > first
        && at + 1 < line.end()
        && line.bytes()[at] == '.'
        && Numbers.isDigit(line.bytes()[at + 1]);
  }
}
