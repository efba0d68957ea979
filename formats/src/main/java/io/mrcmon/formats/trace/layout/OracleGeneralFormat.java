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
  private static final int SIZE = 12;
  private static final int NEXT_USE = 16;

  @Override
  public String name() {
    return "oracle-general";
  }

  @Override
  public String fields() {
    return "time in s, id of one block; unused: size unless it is 0, next use";
  }

  @Override
  int recordBytes(ByteBuffer sample) {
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
   * but none of them says "never", and they repeat or leave most sizes 0.
   */
  private static boolean looksLikeIds(ByteBuffer sample, int records) {
    Set<Long> nextUses = new HashSet<>();
    int empty = 0;
    for (int i = 0; i < records; i++) {
      long next = sample.getLong(i * RECORD_BYTES + NEXT_USE);
      if (next == -1 || next == Long.MAX_VALUE) {
        return false;
      }
      if (!nextUses.add(next)) {
        return true;
      }
      empty += sample.getInt(i * RECORD_BYTES + SIZE) == 0 ? 1 : 0;
    }
    return 2 * empty > records;
  }

  @Override
  void readRecords(
      ByteSource source, int recordBytes, int count, RequestSink sink, RecordCounts counts) {
    RequestBatch batch = sink.batchOf(null);
    int first = extendWithIds(batch, count);
    long[] times = batch.timesMicros();
    long[] ids = batch.offsets();
    byte[] bytes = source.bytes();
    int start = source.position();
    int end = first;
    for (int at = start; at < start + count * RECORD_BYTES; at += RECORD_BYTES) {
      if (u32(bytes, at + SIZE) != 0) {
        times[end] = u32(bytes, at) * 1_000_000;
        ids[end++] = i64(bytes, at + ID);
      }
    }
    batch.truncate(end);
    int kept = end - first;
    if (kept < count) {
      sink.note("records of size 0 are skipped, as libCacheSim skips them");
    }
    source.skip(count * RECORD_BYTES);
    counts.addRead(kept);
    counts.addSkipped(count - kept);
  }
}
