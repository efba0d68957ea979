package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.TimeScale;
import java.util.List;

/** Alibaba's cloud block storage traces of 2020. */
final class AlibabaFormat extends TableFormat {
  @Override
  public String name() {
    return "alibaba";
  }

  @Override
  List<TableColumn> columns() {
    return List.of(
        TableColumn.volume("device_id"),
        TableColumn.op("opcode", OpCoding.WORDS),
        TableColumn.offset("offset", 1),
        TableColumn.length("length", 1),
        TableColumn.time("timestamp", TimeScale.US));
  }

  /**
   * The first column is a device's number, so a value as large as a timestamp is another layout's.
   */
  @Override
  boolean isTypical(Fields row) {
    return row.plain(0) < 1_000_000 && isSectors(row, 3);
  }
}
