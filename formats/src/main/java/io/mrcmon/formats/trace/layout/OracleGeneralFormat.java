package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.trace.parse.ByteSource;
import io.mrcmon.formats.trace.parse.RecordCounts;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;

/** libCacheSim's oracleGeneral: u32 seconds, u64 id, u32 size, i64 next use. An id is a block. */
final class OracleGeneralFormat extends FixedRecordFormat {
  private static final int RECORD_BYTES = 24;
  private static final int ID = 4;
  private static final int NEXT_USE = 16;

  @Override
  public String name() {
    return "oracle-general";
  }

  @Override
  int recordBytes() {
    return RECORD_BYTES;
  }

  /** A next use is either "never" or a later request's number, and times hardly go back. */
  @Override
  public boolean fits(ByteBuffer sample) {
    int records = Math.min(1000, sample.limit() / RECORD_BYTES);
    int backwards = 0;
    for (int i = 0; i < records; i++) {
      int at = i * RECORD_BYTES;
      long next = sample.getLong(at + NEXT_USE);
      if (next != -1 && next != Long.MAX_VALUE && (next <= i || next >= 1L << 38)) {
        return false;
      }
      backwards +=
          i > 0 && Integer.compareUnsigned(sample.getInt(at), sample.getInt(at - RECORD_BYTES)) < 0
              ? 1
              : 0;
    }
    return records > 0 && !looksLikeIds(sample, records) && backwards <= records / 3;
  }

  /**
   * Whether the sample is really a list of small 32-bit or 64-bit ids. Those pass for next uses,
   * but none of them says "never", and they repeat or leave a size of 0.
   */
  private static boolean looksLikeIds(ByteBuffer sample, int records) {
    Set<Long> nextUses = new HashSet<>();
    for (int i = 0; i < records; i++) {
      long next = sample.getLong(i * RECORD_BYTES + NEXT_USE);
      if (next == -1 || next == Long.MAX_VALUE) {
        return false;
      }
      if (!nextUses.add(next) || sample.getInt(i * RECORD_BYTES + 12) == 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  void readRecords(ByteSource source, int count, RequestSink sink, RecordCounts counts) {
    RequestBatch batch = sink.batchOf(null);
    int first = extendWithIds(batch, count);
    long[] times = batch.timesMicros();
    long[] ids = batch.offsets();
    byte[] bytes = source.bytes();
    int start = source.position();
    for (int i = 0; i < count; i++) {
      times[first + i] = u32(bytes, start + i * RECORD_BYTES) * 1_000_000;
      ids[first + i] = i64(bytes, start + i * RECORD_BYTES + ID);
    }
    source.skip(count * RECORD_BYTES);
    counts.addRead(count);
  }
}
