package io.mrcmon.formats.trace.layout;

import static io.mrcmon.formats.trace.layout.TableColumn.length;
import static io.mrcmon.formats.trace.layout.TableColumn.offset;
import static io.mrcmon.formats.trace.layout.TableColumn.op;
import static io.mrcmon.formats.trace.layout.TableColumn.time;
import static io.mrcmon.formats.trace.layout.TableColumn.unused;
import static io.mrcmon.formats.trace.layout.TableColumn.volume;
import static io.mrcmon.formats.trace.parse.Numbers.SECTOR;

import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Limits;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.TimeScale;

/** The layouts that are tables of text with fixed columns, under their publishers' names. */
final class PublishedTables {
  /** A value as large as a timestamp is no device's number. */
  private static final long DEVICES = 1_000_000;

  /** The MSR Cambridge traces (Narayanan, Donnelly and Rowstron, FAST 2008). */
  static final TableFormat MSR =
      new TableFormat(
          "msr",
          (row, last) -> row.isNumber(2) && isSectors(row, 5),
          time("Timestamp", TimeScale.FILETIME),
          volume("Hostname"),
          volume("DiskNumber"),
          op("Type", OpCoding.WORDS),
          offset("Offset", 1),
          length("Size", 1),
          unused("ResponseTime"));

  /** Alibaba's cloud block storage traces of 2020. */
  static final TableFormat ALIBABA =
      new TableFormat(
          "alibaba",
          (row, last) -> row.plain(0) < DEVICES && isSectors(row, 3),
          volume("device_id"),
          op("opcode", OpCoding.WORDS),
          offset("offset", 1),
          length("length", 1),
          time("timestamp", TimeScale.US));

  /** Tencent's cloud block storage traces (Zhang and others, ATC 2020). */
  static final TableFormat TENCENT =
      new TableFormat(
          "tencent",
          (row, last) -> row.isNumber(4),
          time("Timestamp", TimeScale.S),
          offset("Offset", SECTOR),
          length("Size", SECTOR),
          op("IOType", OpCoding.ZERO_READS),
          volume("VolumeID"));

  /** The virtual desktop traces of Lee and others (SYSTOR 2017). */
  static final TableFormat SYSTOR =
      new TableFormat(
          "systor",
          (row, last) ->
              (row.isEmpty(1) || row.startsWithDigit(1))
                  && row.isNumber(3)
                  && isSectors(row, 5)
                  && row.plain(5) != 0,
          time("Timestamp", TimeScale.S),
          unused("Response"),
          op("IOType", OpCoding.WORDS_OR_BLANK),
          volume("LUN"),
          offset("Offset", 1),
          length("Size", 1));

  /** The Storage Performance Council's layout, as in the UMass Financial and WebSearch traces. */
  static final TableFormat SPC =
      new TableFormat(
              "spc",
              (row, last) ->
                  row.whole(0, "unit") < DEVICES && isSectors(row, 2) && row.filled() == 5,
              volume("ASU"),
              offset("LBA", SECTOR),
              length("Size", 1),
              op("Opcode", OpCoding.WORDS),
              time("Timestamp", TimeScale.S))
          .withOptionalFields(Limits.FIELDS);

  /** DiskSim's own times are milliseconds with a fraction; MQSim's are whole nanoseconds. */
  static final TableFormat DISKSIM =
      new TableFormat(
          "disksim",
          (row, last) -> row.whole(1, "device") < DEVICES && row.whole(3, "length") > 0,
          time("time", TimeScale.NS).orIn(TimeScale.MS),
          volume("devno"),
          offset("blkno", SECTOR),
          length("bcount", SECTOR),
          op("flags", OpCoding.ONE_READS));

  /**
   * The traces of the ARC paper (Megiddo and Modha, FAST 2003). Requests are numbered in order; in
   * some of the traces all have number 0.
   */
  static final TableFormat ARC =
      new TableFormat(
          "arc",
          (row, last) ->
              row.whole(2, "the third field") < 256
                  && row.isNumber(3)
                  && (last == Numbers.NOT_PLAIN
                      || row.plain(3) == last + 1
                      || (row.plain(3) | last | row.plain(2)) == 0),
          offset("starting block", SECTOR),
          length("number of blocks", SECTOR),
          unused("ignore"),
          unused("request number"));

  /**
   * The CloudPhysics traces (Waldspurger and others, FAST 2015). Version 2 adds a response time.
   */
  static final TableFormat CLOUDPHYSICS =
      new TableFormat(
              "cloudphysics",
              (row, last) ->
                  (row.plain(0) == 2 || (row.plain(0) == 1 && row.filled() == 5))
                      && OpCoding.SCSI.read(row, 2) != null
                      && isSectors(row, 3),
              unused("version"),
              time("time", TimeScale.S).orIn(TimeScale.US),
              op("op", OpCoding.SCSI),
              length("size", 1),
              offset("lbn", SECTOR))
          .withOptionalFields(1);

  /** What VMware's {@code vscsiStats -e} prints. */
  static final TableFormat VSCSISTATS =
      new TableFormat(
              "vscsistats",
              (row, last) -> row.isNumber(0) && isSectors(row, 1) && row.isNumber(2),
              unused("Serial Number"),
              length("IO Data Length", 1),
              unused("Num SG Entries"),
              op("Command Type", OpCoding.WORDS),
              offset("LBN", SECTOR),
              time("Time Stamp (microseconds)", TimeScale.US))
          .withOptionalFields(1);

  /** fio's latency, bandwidth and IOPS logs under log_offset. A priority and a time may follow. */
  static final TableFormat FIO_LOG =
      new TableFormat(
              "fio-log",
              (row, last) ->
                  row.filled() > 5
                      && row.isNumber(1)
                      && isSectors(row, 3)
                      && row.plain(3) != 0
                      && isSectors(row, 4)
                      && (row.plain(5) == 0 || row.plain(5) == 1 || row.startsWith(5, "0x")),
              time("time", TimeScale.MS),
              unused("value"),
              op("data direction", OpCoding.FIO),
              length("block size", 1),
              offset("offset", 1))
          .withOptionalFields(2);

  private PublishedTables() {}

  /** Whether the field is a whole number of sectors, as any length in bytes on a disk is. */
  private static boolean isSectors(Fields row, int field) {
    return row.whole(field, "length") % SECTOR == 0;
  }
}
