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

/** Version 1 of the records of VMware's vscsiStats, in which CloudPhysics captured its traces. */
final class VscsiFormat extends FixedRecordFormat {
  private static final int RECORD_BYTES = 32;
  private static final int LENGTH = 4;
  private static final int OPCODE = 12;
  private static final int VERSION = 15;
  private static final int SECTOR = 16;
  private static final int TIME = 24;

  @Override
  public String name() {
    return "vscsi";
  }

  @Override
  int recordBytes() {
    return RECORD_BYTES;
  }

  @Override
  public boolean fits(ByteBuffer sample) {
    int records = Math.min(100, sample.limit() / RECORD_BYTES);
    int typical = 0;
    for (int at = 0; at < records * RECORD_BYTES; at += RECORD_BYTES) {
      boolean known = OpCoding.ofScsi(sample.getChar(at + OPCODE)) != null;
      typical += known && sample.get(at + VERSION) == 1 ? 1 : 0;
    }
    return 2 * typical > records;
  }

  @Override
  void readRecords(ByteSource source, int count, RequestSink sink, RecordCounts counts)
      throws IOException {
    for (int i = 0; i < count; i++) {
      try {
        readRecord(source.bytes(), source.position(), sink, counts);
      } catch (BadInputException e) {
        counts.reject(source.place(), e);
      }
      source.skip(RECORD_BYTES);
    }
  }

  private static void readRecord(byte[] bytes, int at, RequestSink sink, RecordCounts counts) {
    if (bytes[at + VERSION] != 1) {
      throw new BadInputException(
          RejectReason.VERSION,
          "the record has version " + (bytes[at + VERSION] & 0xFF) + ", not 1");
    }
    Op op = OpCoding.ofScsi((int) u32(bytes, at + OPCODE) & 0xFFFF);
    if (op == null) {
      counts.addSkipped(1);
      return;
    }
    long offset =
        op == Op.FLUSH ? 0 : Numbers.scale("sector", i64(bytes, at + SECTOR), Numbers.SECTOR);
    sink.add(null, i64(bytes, at + TIME), op, offset, u32(bytes, at + LENGTH));
    counts.addRead(1);
  }
}
