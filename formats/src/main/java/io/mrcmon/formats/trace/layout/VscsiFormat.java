package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.ByteSource;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.RecordCounts;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The records of VMware's vscsiStats, in which CloudPhysics captured its traces. */
final class VscsiFormat extends FixedRecordFormat {
  private static final int SECTOR = 16;
  private static final int TIME = 24;

  /** Where one version keeps its other fields. The version's number is 3 bytes after the opcode. */
  private record Version(int number, int recordBytes, int opcode, int length) {
    /** The share of the first records that are reads, writes or flushes of this version. */
    double typicalShare(ByteBuffer sample) {
      int records = Math.min(100, sample.limit() / recordBytes);
      int typical = 0;
      for (int at = opcode; at < records * recordBytes; at += recordBytes) {
        typical +=
            OpCoding.ofScsi(sample.getChar(at)) != null && sample.get(at + 3) == number ? 1 : 0;
      }
      return (double) typical / Math.max(1, records);
    }
  }

  private static final Version FIRST = new Version(1, 32, 12, 4);
  private static final Version SECOND = new Version(2, 40, 0, 8);

  @Override
  public String name() {
    return "vscsi";
  }

  @Override
  public String fields() {
    return "length in bytes, SCSI opcode, sector, time in us; unused: serial number, segments, response time";
  }

  @Override
  public Evidence evidence() {
    return Evidence.SIGNATURE;
  }

  @Override
  int recordBytes(ByteBuffer sample) {
    return versionOf(sample).recordBytes();
  }

  @Override
  public boolean fits(ByteBuffer sample) {
    return versionOf(sample).typicalShare(sample) > 0.5;
  }

  @Override
  void readRecords(
      ByteSource source, int recordBytes, int count, RequestSink sink, RecordCounts counts)
      throws IOException {
    Version version = recordBytes == FIRST.recordBytes() ? FIRST : SECOND;
    for (int i = 0; i < count; i++) {
      try {
        readRecord(source.bytes(), source.position(), version, sink, counts);
      } catch (BadInputException e) {
        counts.reject(source.place(), e);
      }
      source.skip(recordBytes);
    }
  }

  private static Version versionOf(ByteBuffer sample) {
    return SECOND.typicalShare(sample) > FIRST.typicalShare(sample) ? SECOND : FIRST;
  }

  private static void readRecord(
      byte[] bytes, int at, Version version, RequestSink sink, RecordCounts counts) {
    long command = u32(bytes, at + version.opcode());
    if (command >>> 24 != version.number()) {
      throw new BadInputException(
          RejectReason.VERSION,
          "the record has version " + (command >>> 24) + ", not " + version.number());
    }
    Op op = OpCoding.ofScsi((int) command & 0xFFFF);
    if (op == null) {
      counts.addSkipped(1);
      return;
    }
    long offset =
        op == Op.FLUSH ? 0 : Numbers.scale("sector", i64(bytes, at + SECTOR), Numbers.SECTOR);
    sink.add(null, i64(bytes, at + TIME), op, offset, u32(bytes, at + version.length()));
    counts.addRead(1);
  }
}
